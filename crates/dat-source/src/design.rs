//! Opening Verilog, VHDL or AIGER as a design.

use std::fs;
use std::path::Path;
use std::time::Duration;

use dat_hdl::{Extraction, File, Hdl, Request};
use dat_model::{Diagnostic, Result};
use dat_reader::{ListOptions, decode_text};

use crate::source::{Content, Opener, Source};

/// The default time for Yosys and GHDL, which a loop with no end would keep for ever.
const ELABORATION: Duration = Duration::from_secs(600);

impl Opener<'_> {
    pub(crate) fn aiger(&self, bytes: &[u8]) -> Result<Source, Diagnostic> {
        ListOptions::refuse("an AIGER file", &[(!self.options.includes.is_empty(), "include=…")])?;
        dat_hdl::read_aiger(bytes, &request(self.options)?, self.limits).map(source)
    }

    /// The design in `bytes`, which the reader has found to be logic. They are from the file at `path`.
    pub(crate) fn hdl(&self, path: &Path, bytes: &[u8]) -> Result<Source, Diagnostic> {
        let text = decode_text(bytes)?.into_owned();
        let by_text = if text.contains("endmodule") { Hdl::Verilog } else { Hdl::Vhdl };
        let language = Hdl::of(path).unwrap_or(by_text);
        let mut files = vec![File { path: path.to_owned(), text }];
        for path in &self.options.includes {
            let read = || Ok::<_, Diagnostic>(decode_text(&fs::read(path)?)?.into_owned());
            let text = read().map_err(|error| error.with_file(path.display()))?;
            // A pattern such as *.v names the main file too.
            if files.iter().all(|file| file.text != text) {
                files.push(File { path: path.clone(), text });
            }
        }
        let limits = self.limits.or_timeout(ELABORATION);
        dat_hdl::read_hdl(language, &files, &request(self.options)?, &limits).map(source)
    }
}

fn request(options: &ListOptions) -> Result<Request, Diagnostic> {
    let for_lists = [
        (options.radix.is_some(), "radix=…"),
        (options.column.is_some(), "column=…"),
        (options.row.is_some(), "row=…"),
        (options.sheet.is_some(), "sheet=…"),
        (options.bits.is_some(), "bits=…"),
        (options.transitions, "transitions=true"),
        (options.samples, "samples=true"),
        (options.positions, "positions=true"),
        (options.transpose, "transpose=true"),
        (options.keep_last, "keep_last=true"),
        (options.lsb_first, "lsb_first=true"),
    ];
    ListOptions::refuse("a design", &for_lists)?;
    let ListOptions { select, top, params, reset, holds, .. } = options.clone();
    Ok(Request { select, top, params, reset, holds })
}

fn source(Extraction { design, notes, files }: Extraction) -> Source {
    // Whoever opened the main file lists that.
    let files = files.into_iter().skip(1).map(|path| (path, false)).collect();
    Source { content: Content::Design(Box::new(design)), notes, files }
}
