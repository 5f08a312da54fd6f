//! The arguments that many commands share: the source, how to read a list, and the limits.

mod choices;
mod design;
mod limits;
mod list;
mod numbers;
pub(crate) mod picture;

pub(crate) use choices::{Minimize, one_of};
use dat_counters::{Code, Limits, ListOptions, Result, Word};
use design::DesignArgs;
pub(crate) use limits::LimitArgs;
pub(crate) use list::ListArgs;
pub(crate) use numbers::{count, natural, seconds, size};

use crate::output::{Output, note};

#[derive(clap::Args)]
pub(crate) struct SourceArgs {
    /// An expression such as 'rpgc(8)', a saved tree, a word list, a design, or - for standard input
    pub(crate) source: String,
    #[command(flatten)]
    list: ListArgs,
    #[command(flatten)]
    design: DesignArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

impl SourceArgs {
    /// Reads the source, and says on standard error how it was understood.
    ///
    /// The limits have a deadline only if `--timeout` was given.
    pub(crate) fn open(&self) -> Result<(Code, Limits)> {
        let (options, limits) = (self.design.added_to(self.list.options()), self.limits.limits());
        let code = Code::open(&self.source, &options, &limits)?;
        code.notes().iter().for_each(note);
        if code.notes().is_empty() && options != ListOptions::default() {
            note("the flags for reading a word list are not used: this source has no list");
        }
        Ok((code, limits))
    }

    /// The same for a command whose result goes to `output`, which must not destroy the source.
    pub(crate) fn open_for(&self, output: &Output) -> Result<(Code, Limits)> {
        let (code, limits) = self.open()?;
        output.expect_to_spare(&code.inputs())?;
        Ok((code, limits))
    }
}

/// The word given as `argument`, which must be as wide as `code`.
pub(crate) fn word_for(code: &Code, text: &str, argument: &str) -> Result<Word> {
    code.word(text).map_err(|error| error.at(argument))
}
