//! Telling what a file holds: a saved tree, a word list or a design.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use dat_model::{Dat, Diagnostic, Format, Limit, Result, SharedCounter};
use dat_reader::{MAX_FILE_BYTES, Reading, decode_text, is_dump, read_dump};

use crate::source::{Opener, Source};

/// Enough of a file to tell a VCD dump, below any blank lines.
const HEAD_BYTES: u64 = 1 << 12;

impl Opener<'_> {
    pub fn file(&self, path: &Path) -> Result<Source, Diagnostic> {
        let read = || self.stream(File::open(path)?, |bytes| self.content(path, bytes));
        let mut source = read().map_err(|error| {
            // The fault may be in another file of a design.
            let file = error.file().map_or_else(|| path.display().to_string(), str::to_owned);
            error.with_file(&file).at(file)
        })?;
        source.files.insert(0, (path.to_owned(), source.is_counter()));
        Ok(source)
    }

    /// Only this runs outside programs, as the files that a design asks for lie beside its `path`.
    pub(crate) fn content(&self, path: &Path, bytes: &[u8]) -> Result<Source, Diagnostic> {
        match self.bytes(bytes) {
            Err(error) if error.is_logic() => self.hdl(path, bytes),
            source => source,
        }
    }

    pub fn bytes(&self, bytes: &[u8]) -> Result<Source, Diagnostic> {
        let tree = |bytes| {
            self.options.refuse_design("a saved tree")?;
            Ok(Source::from(Arc::new(Dat::load(bytes, self.limits)?) as SharedCounter))
        };
        if Format::detect(bytes).is_some() {
            return tree(bytes);
        }
        if dat_hdl::is_aiger(bytes) {
            return self.aiger(bytes);
        }
        // Some shells save what a command prints as UTF-16.
        if bytes.iter().take(4).any(|&byte| byte == 0)
            && let Ok(text) = decode_text(bytes)
            && Format::detect(text.as_bytes()).is_some()
        {
            return tree(text.as_bytes());
        }
        dat_reader::read(bytes, self.options, self.limits).map(from_reading)
    }

    /// A VCD dump is read as it comes, however long it is. Of anything else `open` gets all the bytes.
    pub(crate) fn stream(
        &self,
        mut stream: impl Read,
        open: impl FnOnce(&[u8]) -> Result<Source, Diagnostic>,
    ) -> Result<Source, Diagnostic> {
        let mut bytes = Vec::new();
        stream.by_ref().take(HEAD_BYTES).read_to_end(&mut bytes)?;
        if is_dump(&bytes) {
            return read_dump(bytes.chain(stream), self.options, self.limits).map(from_reading);
        }
        while stream.by_ref().take(1 << 24).read_to_end(&mut bytes)? > 0 {
            self.limits.check_time()?;
            if bytes.len() as u64 > MAX_FILE_BYTES {
                return Err(Limit::Other { what: "bytes in a file", max: MAX_FILE_BYTES }.into());
            }
        }
        open(&bytes)
    }
}

fn from_reading(reading: Reading) -> Source {
    Source { notes: reading.notes, ..reading.list.into() }
}
