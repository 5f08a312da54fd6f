//! Wording that the `dat` crates share. No part of their API.

use std::fmt::Display;

use crate::Natural;

/// "1 word", "2 words", "2 leaves", "2 entries".
pub fn counted(count: impl Display, noun: &str) -> String {
    let count = count.to_string();
    let consonant_and_y = noun.strip_suffix('y').filter(|stem| !stem.ends_with(['a', 'e', 'o']));
    match (noun.strip_suffix("leaf"), consonant_and_y) {
        _ if count == "1" => format!("1 {noun}"),
        (Some(stem), _) => format!("{count} {stem}leaves"),
        (_, Some(stem)) => format!("{count} {stem}ies"),
        _ => format!("{count} {noun}s"),
    }
}

/// "a, b and 3 more", with at most `shown` of `items`.
pub fn first_few(shown: usize, items: impl ExactSizeIterator<Item: Display>) -> String {
    let more = items.len().saturating_sub(shown);
    let few = items.take(shown).map(|item| item.to_string()).collect::<Vec<_>>().join(", ");
    if more == 0 { few } else { format!("{few} and {more} more") }
}

/// `number` in full up to `max_digits`, and past that as `2^200` or as leading digits: `1.606…e60`.
pub fn shortened(number: &Natural, max_digits: usize) -> String {
    let digits = number.to_string();
    match number.trailing_zeros() {
        _ if digits.len() <= max_digits.max(1) => digits,
        Some(twos) if (number >> twos).is_one() => format!("2^{twos}"),
        _ => {
            let kept = (max_digits / 3).clamp(2, 12);
            format!("{}.{}…e{}", &digits[..1], &digits[1..kept], digits.len() - 1)
        }
    }
}

/// Rows as aligned columns.
pub fn columns(rows: &[Vec<String>]) -> String {
    let width_of = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max()
    };
    let widths: Vec<usize> = (0..).map_while(width_of).collect();
    let line = |row: &Vec<String>| {
        let cells = row
            .iter()
            .zip(&widths)
            .map(|(cell, width)| cell.clone() + &" ".repeat(width + 2 - cell.chars().count()));
        cells.collect::<String>().trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}
