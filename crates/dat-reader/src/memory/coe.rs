//! Xilinx's `.coe`: lines of `keyword = value;`, where all after a semicolon is a comment.

use super::image::Image;
use crate::fault::{Result, invalid};
use crate::keywords::is_among;
use crate::skipped::Skipped;
use crate::source::{Source, head, lines, offset, quoted};

const RADIX: &str = "memory_initialization_radix radix";
const DATA: &str = "memory_initialization_vector coefdata memdata";

/// Where the first statement begins, if this is such a file.
pub(super) fn start(text: &str) -> Option<usize> {
    let mut parts = settings(head(text)).flat_map(|line| line.split(';'));
    parts.find_map(|part| value_of(DATA, part))?;
    let first = lines(text).find(|line| statement(line).is_some())?;
    Some(offset(text, first))
}

/// The lines that may hold statements.
fn settings(text: &str) -> impl Iterator<Item = &str> {
    lines(text).filter(|line| line.contains('=') && !line.trim_start().starts_with(';'))
}

/// The keyword at the start of `text`, and what follows its sign.
fn statement(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    let rest =
        text.trim_start_matches(|letter: char| letter.is_ascii_alphanumeric() || letter == '_');
    let (key, value) = (&text[..text.len() - rest.len()], rest.trim_start().strip_prefix('=')?);
    key.starts_with(char::is_alphabetic).then_some((key, value))
}

/// What follows the sign, if `text` begins with one of these `keywords`.
fn value_of<'a>(keywords: &str, text: &'a str) -> Option<&'a str> {
    statement(text).filter(|(key, _)| is_among(key, keywords)).map(|(_, value)| value)
}

/// The radix that the file states, before its words or after them.
fn radix(source: Source<'_>, text: &str) -> Result<Option<u32>> {
    let mut found = None;
    // A statement may follow another on its line, though it is then a comment.
    for (at, part) in settings(text).flat_map(|line| line.split(';').enumerate()) {
        let Some(value) = value_of(RADIX, part) else { continue };
        match value.trim().parse().ok().filter(|radix| [2, 8, 10, 16].contains(radix)) {
            _ if at > 0 && found.is_some() => {}
            Some(radix) if *found.get_or_insert(radix) == radix => {}
            Some(_) => return Err(source.error(value, "the file states a second radix")),
            None => {
                let problem = format!("the radix is 2, 10 or 16, not {}", quoted(value.trim()));
                return Err(source.error(value, problem));
            }
        }
    }
    Ok(found)
}

#[derive(PartialEq)]
enum Part {
    Settings,
    Vector,
    End,
}

pub(super) fn fill<'a>(image: &mut Image<'a>, text: &'a str) -> Result<()> {
    let source = image.source;
    image.radix = radix(source, text)?;
    let (mut part, mut is_word_due) = (Part::Settings, true);
    let (mut comments, mut meter) = (Skipped::default(), source.meter());
    for mut line in lines(text) {
        if part == Part::Settings && statement(line).is_some() {
            // People put both statements on one line, though the second is then a comment.
            let second = || value_of(DATA, line.split_once(';')?.1);
            let Some(words) = value_of(DATA, line).or_else(second) else { continue };
            (part, line) = (Part::Vector, words);
        }
        let (words, comment) =
            line.split_once(';').map_or((line, None), |(words, rest)| (words, Some(rest)));
        match part {
            _ if words.trim_matches(|c: char| c.is_whitespace() || c == '\x1a').is_empty() => {
                let first = comment.and_then(|rest| rest.trim_start().chars().next());
                if part != Part::Settings && first.is_some_and(|first| first.is_ascii_digit()) {
                    comments.add(line);
                }
            }
            Part::Settings => return Err(source.reject(words, "is no statement of a .coe file")),
            _ if value_of(DATA, line).is_some() => {
                return Err(source.error(line, "the file has a second vector of words"));
            }
            _ if statement(line).is_some() => part = Part::End,
            Part::End => {
                let stray = quoted(words.trim());
                let problem = format!("{stray} stands after the ; that ends the words");
                return Err(source.error(words, problem));
            }
            Part::Vector => {
                for (at, between) in words.split(',').enumerate() {
                    if at > 0 && std::mem::replace(&mut is_word_due, true) {
                        return Err(source.error(between, "a word is missing"));
                    }
                    for word in between.split_whitespace() {
                        meter.spend(word.len() as u64)?;
                        image.set(image.cells.len() as u64, word)?;
                        is_word_due = false;
                    }
                }
                if comment.is_some() && !is_word_due {
                    part = Part::End;
                }
            }
        }
    }
    let last = image.cells.last().ok_or_else(|| invalid("there are no words in it"))?;
    image.notes.extend(comments.note(source, "as a comment"));
    if part != Part::End && !source.text[source.offset(last)..].contains(';') {
        image.notes.push("no ; ends the words: is the file cut short?".to_owned());
    }
    Ok(())
}
