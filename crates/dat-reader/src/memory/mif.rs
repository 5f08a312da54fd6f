//! Intel's `.mif`: settings, then `address : words;` between `CONTENT BEGIN` and `END`.

use dat_model::text::counted;
use dat_model::{Diagnostic, Limit};

use super::image::Image;
use crate::fault::{Fault, Result};
use crate::keywords::is_among;
use crate::lexer::{Lexer, Syntax};
use crate::literal::Literal;
use crate::source::{Source, head, lines, offset, quoted};

const SETTINGS: &str = "depth width address_radix data_radix";

const MIF: Syntax = Syntax {
    line_comments: &["--", "//", "#"],
    block_comment: ["%", "%"],
    quotes: b"",
    operators: &[".."],
    is_in_word: |mark| mark.is_alphanumeric() || mark == '_',
    takes_sign: |_| true,
};

/// Where the first statement begins, if this is such a file.
pub(super) fn start(text: &str) -> Option<usize> {
    let mut tokens = MIF.tokens(head(text));
    let first = tokens.find(|token| is_among(token, "content"))?;
    tokens.next().filter(|token| is_among(token, "begin"))?;
    let above = &text[..offset(text, first)];
    let is_title = |line: &&str| {
        MIF.tokens(line).next().is_some_and(|token| !is_among(token, SETTINGS))
            && !line.contains('%')
    };
    let titles = lines(above).take_while(is_title).last();
    Some(titles.map_or(0, |last| offset(text, last) + last.len()))
}

struct Parser<'a> {
    source: Source<'a>,
    tokens: Lexer<'a>,
    depth: Option<u64>,
    address_radix: Option<u32>,
}

pub(super) fn fill<'a>(image: &mut Image<'a>, text: &'a str) -> Result<()> {
    let (source, tokens) = (image.source, MIF.tokens(text));
    let mut parser = Parser { source, tokens, depth: None, address_radix: None };
    parser.settings(image)?;
    let content = parser.tokens.clone();
    match parser.content(image) {
        // Hexadecimal is the default, but a file that cannot be meant so is read as it must be meant.
        Err(fault) if parser.address_radix.is_none() => {
            (parser.tokens, parser.address_radix) = (content, Some(10));
            image.cells.clear();
            parser.content(image).or(Err(fault))?;
            let why = "no ADDRESS_RADIX says, and they fit no other";
            image.notes.push(format!("took the addresses for decimal: {why}"));
        }
        filled => filled?,
    }
    if image.radix.is_none() {
        let is_full =
            |cell: &&str| Some(cell.len()) == image.width && Literal::of(cell).is_binary();
        image.radix = Some(if image.cells.iter().all(is_full) { 2 } else { 16 });
    }
    let given = image.cells.len() as u64;
    if let Some(depth) = parser.depth.filter(|&depth| given < depth) {
        let rest = counted(depth - given, "word");
        let note = format!("left out the last {rest} of the DEPTH, which the file does not give");
        image.notes.push(note);
    }
    Ok(())
}

impl<'a> Parser<'a> {
    fn next(&mut self) -> &'a str {
        self.tokens.next().unwrap_or_else(|| {
            let text = self.source.text.trim_end();
            &text[text.len()..]
        })
    }

    fn unexpected(&self, token: &str, expected: &str) -> Diagnostic {
        let problem = match token {
            "" => format!("the .mif file ends where {expected} is due"),
            "%" => "this % comment is never closed".to_owned(),
            _ => format!("the .mif file has {} where {expected} is due", quoted(token)),
        };
        self.source.error(token, problem).with_values(expected, token)
    }

    fn expect(&mut self, mark: &str) -> Result<()> {
        let token = self.next();
        if token.eq_ignore_ascii_case(mark) { Ok(()) } else { Err(self.unexpected(token, mark)) }
    }

    fn settings(&mut self, image: &mut Image<'a>) -> Result<()> {
        loop {
            let key = self.next();
            match &*key.to_ascii_lowercase() {
                "content" => return self.expect("BEGIN"),
                "depth" => self.depth = Some(self.size()?),
                "width" => image.width = Some(usize::try_from(self.size()?).unwrap_or(usize::MAX)),
                "address_radix" => self.address_radix = Some(self.radix()?),
                "data_radix" => image.radix = Some(self.radix()?),
                _ => return Err(self.unexpected(key, "DEPTH, WIDTH, a radix or CONTENT")),
            }
            self.expect(";")?;
        }
    }

    fn size(&mut self) -> Result<u64> {
        self.expect("=")?;
        let value = self.next();
        value.parse().ok().filter(|&size| size > 0).ok_or_else(|| self.unexpected(value, "a size"))
    }

    fn radix(&mut self) -> Result<u32> {
        self.expect("=")?;
        let value = self.next();
        match &*value.to_ascii_lowercase() {
            "bin" => Ok(2),
            "oct" => Ok(8),
            "dec" | "uns" => Ok(10),
            "hex" => Ok(16),
            _ => Err(self.unexpected(value, "BIN, OCT, DEC, UNS or HEX")),
        }
    }

    fn content(&mut self, image: &mut Image<'a>) -> Result<()> {
        let (source, mut words, mut meter) = (self.source, Vec::new(), self.source.meter());
        loop {
            let token = self.next();
            let is_full = self.depth == Some(image.cells.len() as u64);
            let (first, last) = match token {
                _ if is_among(token, "end") || token.is_empty() && is_full => break,
                "[" => (self.bound("..")?, Some(self.bound("]")?)),
                _ => (self.address(token)?, None),
            };
            self.expect(":")?;
            words.clear();
            loop {
                match self.next() {
                    word if word.contains(char::is_alphanumeric) && !is_among(word, "end") => {
                        words.push(word)
                    }
                    other if words.is_empty() => return Err(self.unexpected(other, "a word")),
                    ";" => break,
                    other => return Err(self.unexpected(other, ";")),
                }
                meter.spend(16)?;
                if words.len() > source.limits.max_words.saturating_add(1) {
                    return Err(Limit::Words(source.limits.max_words).into());
                }
            }
            let end = first.saturating_add(words.len() as u64 - 1);
            let last = last.unwrap_or(end);
            if last < end {
                return Err(source.error(token, "this range has fewer addresses than words"));
            } else if let Some(depth) = self.depth.filter(|&depth| depth <= last) {
                let problem = format!("address {last} is past the DEPTH of {depth}");
                return Err(source.error(token, problem).advise("check DEPTH and ADDRESS_RADIX"));
            }
            image.set(last, words[0])?;
            for (address, word) in (first..=last).zip(words.iter().cycle()) {
                meter.spend(1)?;
                image.set(address, word)?;
            }
        }
        let Some((gap, next)) = image.first_gap() else { return Ok(()) };
        Err(source.error(next, format!("address {gap} has no word, but later ones have")))
    }

    /// One end of a range of addresses, and the `mark` after it.
    fn bound(&mut self, mark: &str) -> Result<u64> {
        let token = self.next();
        let address = self.address(token)?;
        self.expect(mark).map(|()| address)
    }

    fn address(&self, token: &str) -> Result<u64> {
        u64::from_str_radix(token, self.address_radix.unwrap_or(16))
            .map_err(|_| self.unexpected(token, "an address or END"))
    }
}
