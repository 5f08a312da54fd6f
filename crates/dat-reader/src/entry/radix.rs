//! Telling the notation of a list from its entries, and above all their base.

use dat_model::{Diagnostic, Word};
use dat_words::limbs::distance;

use super::notation::Notation;
use crate::ListOptions;
use crate::fault::{Fault, invalid};
use crate::keywords;
use crate::literal::{Literal, is_like_binary};
use crate::names::says;
use crate::source::{commonest, quoted};

/// An entry that leaves the base open, and why.
pub(crate) struct Doubt {
    pub(crate) entry: usize,
    pub(crate) fault: Diagnostic,
}

// What may be in doubt about an entry, and the way out.
const BINARY_OR_DECIMAL: [&str; 2] =
    ["could be binary or decimal", "say which with `radix=2` or `radix=10`"];
const BINARY_OR_HEXADECIMAL: [&str; 2] =
    ["could be binary or hexadecimal", "say which with `radix=2` or `radix=16`"];
const DECIMAL_OR_HEXADECIMAL: [&str; 2] =
    ["could be decimal or hexadecimal", "say which with `radix=10` or `radix=16`"];
const LETTER: [&str; 2] = ["has a letter in it", "if the numbers are hexadecimal, pass `radix=16`"];
const OCTAL: [&str; 2] =
    ["has a leading zero, as octal has", "write it with 0o, or pass `radix=10`"];
const TERNARY: [&str; 2] = [
    "looks like a ternary word, and only binary codes are read",
    "if the numbers are decimal, pass `radix=10`",
];

impl Notation {
    /// The likeliest notation of `entries`, and the reason to ask the user, if there is one.
    pub(crate) fn guess(entries: &[&str], radix: Option<u32>) -> (Self, Option<Doubt>) {
        let all: Vec<Literal<'_>> = entries.iter().map(|entry| Literal::of(entry)).collect();
        // An entry is bare if no prefix declares its base.
        let bare = || all.iter().filter(|literal| literal.radix.is_none());
        let dotted = bare().filter(|one| one.digits.contains('.') && one.is_dots_and_ones());
        let undotted = bare().filter(|one| one.digits.contains(|c| matches!(c, '0' | '2'..='9')));
        let has_dots = radix.is_none_or(|radix| radix == 2) && dotted.count() > undotted.count();
        let marked = bare().filter(|one| one.unmarked().is_binary() && !one.is_binary());
        let is_marked = radix != Some(16)
            && 2 * marked.count() > entries.len()
            && bare().all(|one| one.digits.contains(['b', 'B']));
        let marks = Self { has_dots, is_marked, ..Self::default() };
        let bare: Vec<Literal<'_>> = bare().map(|&literal| marks.plain(literal)).collect();
        let is_told = radix.is_some();
        let (radix, doubt) = match radix {
            Some(radix) => (radix, None),
            None if has_dots || is_marked => (2, None),
            None => guess_radix(entries, &all, &bare),
        };
        let like_binary = entries.iter().filter(|entry| is_like_binary(entry)).count();
        let ignores_0b =
            radix == 16 && (2 * bare.len() > all.len() || bare.len() + like_binary == all.len());
        let is_padded = has_dots || bare.iter().any(Literal::is_padded);
        let has_width = radix == 2 && !is_marked && (is_padded || !is_told && doubt.is_none());
        let width = has_width.then(|| commonest(bare.iter().map(Literal::width))).flatten();
        let binary = all.iter().filter(|one| one.radix.unwrap_or(radix) == 2 && one.width() > 1);
        let is_all_binary = !is_told && !ignores_0b && 4 * binary.count() >= 3 * all.len();
        (Self { radix, ignores_0b, width, is_all_binary, ..marks }, doubt)
    }

    /// The notation of `entries`, as far as the user's options or their column's `name` settle it.
    pub(super) fn choose(
        entries: &[&str],
        options: &ListOptions,
        name: &str,
    ) -> Result<Self, Doubt> {
        let radix = options.radix.or(says(name, keywords::HEXADECIMAL).then_some(16));
        let (notation, doubt) = match Self::guess(entries, radix) {
            (_, Some(_)) if says(name, keywords::DECIMAL) => Self::guess(entries, Some(10)),
            (guess, Some(_)) if guess.radix == 2 && says(name, keywords::BINARY) => {
                Self::guess(entries, Some(2))
            }
            guess => guess,
        };
        // Without its zeros, a word that is written from bit 0 on could be padded at either end.
        let may_be_short =
            options.radix == Some(2) && (!options.lsb_first || options.bits.is_some());
        doubt.map_or(Ok(Self { may_be_short, ..notation }), Err)
    }

    /// Whether `entries` count up from 0 or 1.
    pub(crate) fn is_index(entries: &[&str]) -> bool {
        let notation = Self::guess(entries, None).0;
        let number = |entry: &str| notation.value(entry)?.to_u64();
        let counts_from = |first: u64| (first..).zip(entries).all(|(n, at)| number(at) == Some(n));
        counts_from(0) || counts_from(1)
    }

    /// Whether at least three in four of the steps between `entries` change one bit.
    pub(crate) fn is_mostly_gray(&self, entries: &[&str]) -> bool {
        entries.len() > 1 && 4 * self.bad_steps(entries) < entries.len()
    }

    /// How many steps between `entries` do not change exactly one bit.
    fn bad_steps(&self, entries: &[&str]) -> usize {
        let values: Vec<Option<Word>> = entries.iter().map(|entry| self.value(entry)).collect();
        let is_bad = |step: &&[Option<Word>]| match step {
            [Some(from), Some(to)] => distance(from.limbs(), to.limbs()) != 1,
            _ => true,
        };
        values.windows(2).filter(is_bad).count()
    }
}

/// The base of the `bare` ones among `entries`, of which `all` are the literals.
fn guess_radix(
    entries: &[&str],
    all: &[Literal<'_>],
    bare: &[Literal<'_>],
) -> (u32, Option<Doubt>) {
    let doubt = |entry: Option<usize>, [problem, hint]: [&str; 2]| {
        let fault = invalid(format!("{} {problem}", quoted(entries[entry?]))).advise(hint);
        Some(Doubt { entry: entry?, fault })
    };
    // The places among the entries of the bare ones that pass a test.
    let those = |test: fn(&Literal<'_>) -> bool| -> Vec<usize> {
        let places = (0..all.len()).filter(|&at| all[at].radix.is_none());
        places.zip(bare).filter(|(_, literal)| test(literal)).map(|(at, _)| at).collect()
    };
    let long_binary = those(|one| one.is_binary() && one.width() > 1);
    let lettered = those(|one| one.is_hexadecimal() && one.digits.contains(char::is_alphabetic));
    let is_binary = bare.iter().all(Literal::is_binary);
    let is_padded = bare.iter().any(Literal::is_padded);
    let is_even = bare.iter().all(|one| one.width() == bare[0].width());
    // As in a `$readmemh` file, `0b01` may be four hexadecimal digits.
    let prefixed = entries.iter().position(|entry| is_like_binary(entry));
    let are_as_long = entries.iter().all(|entry| entry.len() == entries[0].len());
    if prefixed.is_some() && lettered.is_empty() && !is_binary && are_as_long {
        return (16, doubt(prefixed, BINARY_OR_HEXADECIMAL));
    }
    if is_binary {
        let is_among_others =
            2 * bare.len() < all.len() && all.iter().all(|one| one.radix != Some(2));
        return match long_binary[..] {
            [] => (if bare.len() == all.len() { 2 } else { 10 }, None),
            _ if is_padded || is_even && (bare.len() > 2 || bare[0].width() > 3) => (2, None),
            _ if is_among_others => (10, None),
            [first, ..] => (2, doubt(Some(first), BINARY_OR_DECIMAL)),
        };
    }
    // Digits up to 2, with too many twos for a slip.
    let twos = those(|one| one.digits.contains('2'));
    if bare.iter().all(|one| one.is_made_of(|digit| matches!(digit, b'0'..=b'2')))
        && twos.len() > 2
        && 4 * twos.len() >= bare.len()
        && those(|one| one.width() > 1).len() > 4
    {
        return (10, doubt(Some(twos[0]), TERNARY));
    }
    // Binary with a slip of the finger: reading it will name the digit.
    if 2 * long_binary.len() > bare.len() && (is_padded || bare.iter().any(|one| one.width() > 2)) {
        return (2, None);
    }
    let are_names = bare.iter().all(|one| one.digits.starts_with(char::is_alphabetic));
    match lettered[..] {
        [_, _, ..] if 8 * lettered.len() >= bare.len() && !are_names => (16, None),
        [first, ..] => (16, doubt(Some(first), LETTER)),
        [] if !is_even => (10, doubt(those(is_octal).first().copied(), OCTAL)),
        [] if is_padded && favour_hexadecimal(entries) => {
            (10, doubt(all.iter().rposition(|one| one.radix.is_none()), DECIMAL_OR_HEXADECIMAL))
        }
        [] => (10, None),
    }
}

/// Whether `entries` are nearly a Gray code in hexadecimal, and further from one in decimal.
pub(super) fn favour_hexadecimal(entries: &[&str]) -> bool {
    let [decimal, hexadecimal] = [10, 16].map(|radix| Notation::guess(entries, Some(radix)).0);
    hexadecimal.is_mostly_gray(entries)
        && hexadecimal.bad_steps(entries) < decimal.bad_steps(entries)
}

/// Whether C would read another value than a decimal reader.
fn is_octal(literal: &Literal<'_>) -> bool {
    literal.is_padded()
        && literal.is_made_of(|byte| matches!(byte, b'0'..=b'7'))
        && literal.digits.trim_start_matches('0').len() > 1
        && literal.width() < 8
}
