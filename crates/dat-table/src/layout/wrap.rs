//! Breaking a table's cells into lines that fit a page. Widths are in ems, and err on the wide side.

use dat_render::text::tex_length;

use super::sheet::{Entry, Kind, Sheet};

/// A column gets its longest word up to this width, before any other gets more than that.
const LONG_WORD: f64 = 12.0;

/// For Computer Modern at 7 points.
fn width(text: &str, kind: Kind) -> f64 {
    let of = |character| match character {
        '+' | '-' | '=' | '<' | '>' if kind == Kind::Formula => 1.0,
        'm' | 'w' | '+' | '=' | '<' | '>' | '#' | '%' | '&' | '@' => 0.95,
        'M' | 'W' | '…' | '≈' => 1.35,
        'A'..='Z' => 0.89,
        'i' | 'l' | 'j' | 'f' | '.' | ',' | ':' | ';' | '[' | ']' => 0.35,
        'r' | 's' | 't' | '(' | ')' | ' ' | '\u{a0}' | '-' => 0.46,
        '0'..='9' | 'a' | 'c' | 'e' | 'g' | 'o' | '/' => 0.57,
        '!'..='~' => 0.63,
        _ => tex_length(character) as f64 * 1.15,
    };
    let plain = |text: &str| text.chars().map(of).sum::<f64>();
    let word = |word: &str| match (kind, word.split_once('^')) {
        (Kind::Formula, Some((base, exponent))) => plain(base) + 0.65 * plain(exponent),
        (Kind::Stressed, _) => 1.15 * plain(word),
        _ => plain(word),
    };
    text.split_inclusive(' ').map(word).sum()
}

/// The widths of the columns of `sheet`, which together are at most `room`.
pub(super) fn column_widths(sheet: &Sheet, room: f64) -> Vec<f64> {
    // For each column, the width of its longest word, and that of each line of its cells.
    let count = sheet.headings.len();
    let (mut words, mut needs) = (vec![0.0f64; count], vec![Vec::new(); count]);
    for (column, Entry { kind, text }) in sheet.lines().flat_map(|line| line.iter().enumerate()) {
        for word in text.split([' ', '\n']).flat_map(|word| halves(word, *kind)) {
            words[column] = words[column].max(width(word, *kind));
        }
        needs[column].extend(text.lines().map(|line| width(line, *kind)));
    }
    let mut cap = LONG_WORD;
    while words.iter().map(|word| word.min(cap)).sum::<f64>() > room {
        cap *= 0.98;
    }
    let mut widths: Vec<f64> = words.iter().map(|word| word.min(cap)).collect();

    // What is left goes, a little at a time, to the column with the most cells that do not fit.
    const PORTION: f64 = 0.25;
    for _ in 0..((room - widths.iter().sum::<f64>()) / PORTION) as usize {
        let crowded =
            |column: &usize| needs[*column].iter().filter(|&&need| need > widths[*column]).count();
        let Some(column) = (0..widths.len()).max_by_key(crowded) else { break };
        widths[column] += PORTION;
    }
    widths
}

/// `text` in lines of at most `room`, broken at spaces, else inside a fraction, else anywhere.
pub(super) fn wrap(text: &str, kind: Kind, room: f64) -> Vec<String> {
    let fits = |text: &str| width(text.trim_end(), kind) <= room + 1e-9;
    let words = text.split_inclusive(' ');
    let pieces = words.flat_map(|word| if fits(word) { vec![word] } else { halves(word, kind) });
    let pieces = pieces.flat_map(|piece| {
        if fits(piece) { vec![piece] } else { piece.split_inclusive(|_| true).collect() }
    });
    let mut lines: Vec<String> = Vec::new();
    for piece in pieces {
        match lines.last_mut() {
            Some(line) if fits(&format!("{line}{piece}")) => *line += piece,
            _ => lines.push(piece.to_owned()),
        }
    }
    lines
}

fn halves(word: &str, kind: Kind) -> Vec<&str> {
    word.split_inclusive(|character| character == '/' && kind != Kind::Formula).collect()
}
