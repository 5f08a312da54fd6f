//! Files that fill a memory: Intel's `.mif`, Xilinx's `.coe`, and those of Verilog's `$readmemb`.

mod coe;
mod image;
mod mif;
mod readmem;

use crate::fault::{Fault, Result};
use crate::source::{Source, head, lines};
use image::Image;

/// How a kind of memory file is told, and how it is read.
struct MemoryFormat {
    /// What messages call the file.
    name: &'static str,
    /// Where a text in this format begins, below its titles. `None` for any other text.
    start: fn(&str) -> Option<usize>,
    /// Fills the memory from the text that begins there.
    fill: for<'a> fn(&mut Image<'a>, &'a str) -> Result<()>,
}

const FORMATS: [MemoryFormat; 3] = [
    MemoryFormat { name: "the .coe file", start: coe::start, fill: coe::fill },
    MemoryFormat { name: "the .mif file", start: mif::start, fill: mif::fill },
    MemoryFormat { name: "the $readmem file", start: readmem::start, fill: readmem::fill },
];

/// Whether `text` is in one of these formats.
pub(crate) fn is_memory(text: &str) -> bool {
    FORMATS.iter().any(|format| (format.start)(text).is_some())
}

/// The memory that the text fills. `None` if it is in none of these formats.
pub(crate) fn parse(source: Source<'_>) -> Result<Option<Image<'_>>> {
    for MemoryFormat { name, start, fill } in FORMATS {
        if let Some((titles, text)) = start(source.text).map(|at| source.text.split_at(at)) {
            let mut image = Image::new(name, source, titles);
            return fill(&mut image, text).map(|()| Some(image));
        }
    }
    let Some(record) = lines(head(source.text)).find(|line| is_intel_record(line)) else {
        return Ok(None);
    };
    let fault = source.error(record, "this is Intel HEX, which has bytes and no words");
    Err(fault.advise("list the words, or give the array that it was made from"))
}

/// Such a line would pass for one long word, with its address and checksum.
fn is_intel_record(line: &str) -> bool {
    line.trim().strip_prefix(':').is_some_and(|digits| {
        let length = digits.get(..2).and_then(|length| usize::from_str_radix(length, 16).ok());
        length.is_some_and(|length| digits.len() == 10 + 2 * length)
            && digits.bytes().all(|digit| digit.is_ascii_hexdigit())
    })
}
