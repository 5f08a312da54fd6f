//! What the name of a column or signal says about it.

use crate::keywords::{self, is_among};
use crate::literal::unquoted;

/// What a column is for, to judge by its name.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Code,
    /// It numbers the rows or says where a word belongs.
    Index,
    /// The same, if its values never fall. A `t` or an `n` may be anything else too.
    Time,
    /// A clock, reset or enable, if it has one bit.
    Control,
    /// A delay, weight or the like, unless it is written in binary.
    Quantity,
    Unknown,
}

impl Role {
    pub(crate) fn of(name: &str) -> Self {
        let words = words(name);
        let has = |list: &str| words.iter().any(|word| is_among(word, list));
        let has_part = |list: &str| {
            let is_in = |part| words.iter().any(|it| it.starts_with(part) || it.ends_with(part));
            list.split(' ').any(is_in)
        };
        let is_numbering = words.last().is_some_and(|last| is_among(last, keywords::NUMBERINGS));
        if is_among(unquoted(name), keywords::INDICES) {
            Self::Index
        } else if has(keywords::QUANTITIES) || has(keywords::OTHER_CODES) && has(keywords::CODES) {
            Self::Quantity
        } else if is_numbering {
            Self::Time
        } else if has(keywords::CODES) && !has(keywords::CONTROLS) || has_part(keywords::GRAY) {
            Self::Code
        } else if has(keywords::CONTROLS) || has("rst") || has_part(keywords::CLOCK_PARTS) {
            Self::Control
        } else if words.first().is_some_and(|first| is_among(first, keywords::TIMES)) {
            Self::Time
        } else {
            Self::Unknown
        }
    }
}

/// Whether `name` is that of a column that may stand beside a code, such as an index or a clock.
pub(crate) fn is_beside_code(name: &str) -> bool {
    !matches!(Role::of(name), Role::Code | Role::Unknown)
}

/// Whether one of the words of `name` is in `list`.
pub(crate) fn says(name: &str, list: &str) -> bool {
    words(name).iter().any(|word| is_among(word, list))
}

/// Whether `name` says that its column is plain binary, from which a code is made.
pub(crate) fn is_plain_binary(name: &str) -> bool {
    let is_binary = |word: &String| word.starts_with("bin") || word.ends_with("bin");
    says(name, keywords::PLAIN_BINARY) || words(name).iter().any(is_binary)
}

/// Whether `name` is that of the time in a recording.
pub(crate) fn is_time(name: &str) -> bool {
    matches!(Role::of(name), Role::Index | Role::Time) && says(name, keywords::CLOCK_TIMES)
}

/// Whether `name` is that of a reset.
pub(crate) fn is_reset(name: &str) -> bool {
    says(name, keywords::RESETS) || name.to_lowercase().contains("reset")
}

/// Whether `name` is that of the state after another.
pub(crate) fn is_next(name: &str) -> bool {
    says(name, keywords::NEXT_STATES) || name.ends_with(['+', '⁺'])
}

/// Whether the words above the columns are a title that happens to have a part for each.
pub(crate) fn is_prose(names: &[&str]) -> bool {
    names.iter().any(|name| is_among(name, keywords::PROSE) || says(name, keywords::TITLES))
}

/// The runs of letters in `name`, in lower case. A capital begins one, as in `grayOut`.
pub(crate) fn words(name: &str) -> Vec<String> {
    let letters: Vec<char> = name.chars().take(100).collect();
    let go_together = |a: &char, b: &char| {
        a.is_alphabetic() && b.is_alphabetic() && !(a.is_lowercase() && b.is_uppercase())
    };
    let runs = letters.chunk_by(go_together).filter(|run| run[0].is_alphabetic());
    runs.map(|run| run.iter().collect::<String>().to_lowercase()).collect()
}

/// Which bit of the word the left column is.
pub(crate) enum LeftColumn {
    Lowest,
    Highest,
    /// The names rise from 1, as those of bits and of switches both do.
    Doubtful,
}

impl LeftColumn {
    pub(crate) fn of(names: &[&str]) -> Self {
        let [first, .., last] = names else { return Self::Highest };
        let says = |name: &str, end: &str| name.to_lowercase().contains(end);
        let weights: Option<Vec<u64>> = names.iter().map(|name| mark(name)).collect();
        if says(first, "msb") || says(last, "lsb") {
            return Self::Highest;
        }
        if says(first, "lsb") || says(last, "msb") || weights.as_deref().is_some_and(are_weights) {
            return Self::Lowest;
        }
        let number = |name: &&str| Some(numbered(name).filter(|(stem, _)| !stem.is_empty())?.1);
        let numbers: Option<Vec<usize>> = names.iter().map(number).collect();
        match numbers.filter(|numbers| numbers.is_sorted_by(|a, b| a < b)).as_deref() {
            Some([0, ..]) => Self::Lowest,
            Some(_) => Self::Doubtful,
            None => Self::Highest,
        }
    }
}

/// The stem and number of a name such as `g2` or `q[2]`.
pub(crate) fn numbered(name: &str) -> Option<(&str, usize)> {
    let name = unquoted(name).trim_end_matches([']', ')', '}']);
    let stem = name.trim_end_matches(|last: char| last.is_ascii_digit());
    Some((stem, name[stem.len()..].parse().ok()?))
}

/// The number over a column: `4` or `2^2`.
pub(crate) fn mark(name: &str) -> Option<u64> {
    match unquoted(name).strip_prefix("2^") {
        Some(power) => 1u64.checked_shl(power.parse().ok()?),
        None => unquoted(name).parse().ok(),
    }
}

/// Whether `marks` are 1, 2, 4 and so on.
pub(crate) fn are_weights(marks: &[u64]) -> bool {
    marks.len() > 2 && (0..).zip(marks).all(|(bit, &mark)| 1u64.checked_shl(bit) == Some(mark))
}

/// How many of `names` say what their column is for.
pub(crate) fn count_roles(names: &[&str]) -> usize {
    names.iter().filter(|name| Role::of(name) != Role::Unknown).count()
}
