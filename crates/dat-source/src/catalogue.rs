//! Every name that an expression can use.

use dat_builder::{self as builder, domain};
use dat_model::{Diagnostic, Error, Limit, Limits, Natural, Result, SharedCounter};

/// A counter or combinator of the expression language.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Entry {
    /// What an expression calls it.
    pub name: &'static str,
    /// Its parameters. A lower-case one is a number, `path` is quoted text, and an upper-case one is a code.
    pub parameters: &'static [&'static str],
    /// One line about it.
    pub summary: &'static str,
    /// A small expression that uses it.
    pub example: &'static str,
    /// It must be given as many numbers and codes as there are such parameters.
    pub(crate) build: fn(&[Natural], &[SharedCounter], &Limits) -> Result<SharedCounter>,
}

impl Entry {
    /// The name with its parameters, such as `rpgc(d)`.
    pub fn signature(&self) -> String {
        format!("{}({})", self.name, self.parameters.join(", "))
    }
}

/// A number that adds to the width. If it could be bad in another way, check the domain first.
fn size(number: &Natural) -> Result<usize> {
    Ok(number.try_into().map_err(|_| Limit::Bits)?)
}

/// Every counter and combinator. A name with two forms has two entries.
pub fn catalogue() -> &'static [Entry] {
    CATALOGUE
}

/// An entry is `name(parameters), example, summary;`, and calls the builder's function of that name
/// with each parameter as a `usize`. Before the `;` it may have one of these:
///
/// - `where RULE` checks the parameters first, as numbers of any size. Without it, a huge bad
///   parameter would be reported as a word that is too wide.
/// - `, |[numbers], [codes], limits| CALL` is for a function with another name or other arguments.
macro_rules! entries {
    ($(
        $name:ident($($parameter:ident),+), $example:literal, $summary:literal
        $(where $rule:expr)? $(, |$numbers:pat_param, $codes:pat_param, $limits:pat_param| $call:expr)?;
    )*) => {
        &[$(Entry {
            name: stringify!($name),
            parameters: &[$(stringify!($parameter)),+],
            summary: $summary,
            example: $example,
            build: entries!(@build $name($($parameter),+) $(where $rule)? $(, $numbers, $codes, $limits, $call)?),
        }),*]
    };
    (@build $name:ident($($parameter:ident),+) $(where $rule:expr)?) => {
        |numbers, _, _| {
            let [$($parameter),+] = numbers else { unreachable!("they were counted") };
            $($rule?;)?
            builder::$name($(size($parameter)?),+)
        }
    };
    (@build $name:ident($($parameter:ident),+), $numbers:pat, $codes:pat, $limits:pat, $call:expr) => {
        |numbers, codes, $limits| match (numbers, codes) {
            ($numbers, $codes) => $call,
            _ => unreachable!("they were counted"),
        }
    };
}

const CATALOGUE: &[Entry] = entries! {
    binary(d), "binary(3)", "the standard binary counter";
    brgc(d), "brgc(3)", "the Binary Reflected Gray Code: d reads, 1 write";
    rpgc(d), "rpgc(4)", "the Recursive Partition Gray Code: O(log d) reads on average, 1 write";
    layered(d, c), "layered(6, 2)", "RPGCs in c layers: c writes, and fewer reads with each"
        where domain::layered(d, c);
    logstar(d), "logstar(131088)", "at most 17 reads on average, for d above 15 + 2^17";
    lazy(n), "lazy(4)", "carries one bit a step; n + log n bits, n a power of two"
        where domain::indexed("lazy", n);
    spin(n), "spin(4)", "lazy with one more bit, which uses half of all words"
        where domain::indexed("spin", n);
    doublespin(n, g), "doublespin(4, 2)", "lazy with g more bits, which uses all but about 2^-g of the words"
        where domain::doublespin(n, g);
    wine(n, g), "wine(4, 2)", "doublespin over reflected Gray codes: 3 writes"
        where domain::wine(n, g);
    wine(n, I, K), "wine(4, rpgc(2), binary(2))", "the same over any full codes; I has log n bits",
        |[n], [i, k], limits| {
            domain::wine_over(n, i.bits())?;
            builder::wine_over(size(n)?, i.clone(), k.clone(), limits)
        };
    rahman_munro(n), "rahman_munro(4)", "2^n words in n + 1 bits: log n + 4 reads, 4 writes";
    lucal(d), "lucal(4)", "the reflected code above a toggling bit: under 3 reads on average, 2 writes";
    brodal(d), "brodal(5)", "all words with d - 1 reads and 3 writes; d from 4";
    redundant(d, t, w), "redundant(5, 1, 3)", "1 - 2^-t of the words, about log d + t reads, w = 2 or 3 writes"
        where domain::redundant(d, t, w);
    frenette(d), "frenette(6)", "a full Gray code with d - 1 reads; d from 5";
    linear(d), "linear(6)", "all but O(d) words, log d + O(1) reads, 2 writes; d from 2 to 72"
        where domain::linear(d);
    ladder(d), "ladder(7)", "a full Gray code with under 4.75 reads on average; d from 5";
    spare(d), "spare(10)", "a full Gray code with d - 2 reads, about 5.25 on average; d from 8";
    quarter(d), "quarter(9)", "a full Gray code with at most 3d/4 + 2 reads, both ways; d from 9";
    third(d), "third(27)", "all words with at most 2d/3 + 9 reads; d from 27";
    cycle(n), "cycle(10)", "a cyclic Gray code of any even length n",
        |[n], [], _| builder::cycle(n.clone());
    johnson(d), "johnson(4)", "the twisted ring counter: 2d words";
    lfsr(d), "lfsr(4)", "a shift register of all words but zero; d up to 128",
        |[d], [], limits| builder::lfsr(size(d).unwrap_or(usize::MAX), limits);
    lfsr(d, taps), "lfsr(4, 12)", "a Galois shift register with the mask taps",
        |[d, taps], [], _| builder::lfsr_with_taps(size(d)?, taps.clone());
    tally(n), "tally(5)", "n bits that fill with ones, for flash and fuses: n + 1 words, log n reads";
    fifo(n), "fifo(5)", "the pointer of a FIFO of depth n: a cyclic Gray code of 2n words",
        |[n], [], _| builder::fifo(n.clone());
    odometer(d, n), "odometer(6, 16)", "a cyclic Gray code of at least n words in d bits, with even wear",
        |[d, n], [], _| {
            domain::odometer(d, n)?;
            builder::odometer(size(d)?, n.clone())
        };
    balanced(d), "balanced(5)", "a full Gray code whose bits flip equally often; d up to 20"
        where domain::listed("balanced", d);
    long_run(d), "long_run(5)", "a full Gray code in which no bit flips again soon; d up to 20"
        where domain::listed("long_run", d);
    monotone(d), "monotone(5)", "a Gray path through all words, by weight; d up to 20"
        where domain::listed("monotone", d);
    single_track(n, d), "single_track(30, 5)", "an encoder of n positions, with d sensors on one track",
        |[n, d], [], limits| {
            let (n, d) = domain::single_track(n, d)?;
            builder::single_track(n, d, limits)
        };
    reverse(C), "reverse(rpgc(4))", "C's words backwards, from its last word",
        |[], [code], limits| builder::reverse(code.clone(), limits);
    join(L, R), "join(rpgc(2), binary(2))", "L's words under a new top bit of 0, then R's under 1",
        |[], [left, right], limits| builder::join(left.clone(), right.clone(), limits);
    composite(S, F), "composite(brgc(2), binary(2))", "F steps every time; S, in the low bits, when F comes round",
        |[], [slow, fast], _| builder::composite(slow.clone(), fast.clone());
    splice(C, d), "splice(rpgc(3), 6)", "the full Gray code C widened to d bits, at one read a bit",
        |[d], [code], limits| builder::splice(code.clone(), size(d)?, limits);
    file(path), "file(\"my.dat\")", "a saved tree or a list of words",
        |[], [loaded], _| Ok(loaded.clone());
};

/// The form of `name` that takes so many arguments.
pub(crate) fn find_entry(name: &str, argument_count: usize) -> Result<&'static Entry, Diagnostic> {
    let forms: Vec<&Entry> = catalogue().iter().filter(|entry| entry.name == name).collect();
    let Some(first) = forms.first() else {
        let nearest = nearest_name(name);
        let hint = match nearest {
            Some(nearest) => format!("did you mean `{nearest}`?"),
            None => "`dat list` shows them all".to_owned(),
        };
        let error = Error::invalid(format!("there is no counter `{name}`; {hint}"));
        let expected = nearest.unwrap_or("a counter");
        return Err(Diagnostic::from(error).with_values(expected, name).with_hint(hint));
    };
    forms.iter().copied().find(|entry| entry.parameters.len() == argument_count).ok_or_else(|| {
        let signatures: Vec<String> = forms.iter().map(|entry| entry.signature()).collect();
        let hint = format!("write {}, for example {}", signatures.join(" or "), first.example);
        let error = Error::invalid(format!("wrong number of arguments, {argument_count}: {hint}"));
        Diagnostic::from(error).with_values(first.parameters.len(), argument_count).with_hint(hint)
    })
}

/// The name that `name` may be a slip for, or the beginning of.
pub(crate) fn nearest_name(name: &str) -> Option<&'static str> {
    let name = name.to_lowercase();
    let distance = |known: &str| {
        if name.len() > 2 && known.starts_with(&name) {
            1
        } else {
            strsim::damerau_levenshtein(&name, known)
        }
    };
    let (distance, nearest) = catalogue()
        .iter()
        .map(|entry| (distance(entry.name), entry.name))
        .min_by_key(|found| found.0)?;
    (distance <= 2.max(nearest.len() / 3)).then_some(nearest)
}
