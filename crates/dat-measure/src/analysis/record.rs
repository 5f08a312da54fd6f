//! What each method did for a question, in words for the journal.

use dat_model::text::{columns, counted};
use dat_model::{Diagnostic, Journal, Limit};

/// What a task fails with when its turn is over. The policy then gives it a longer one.
pub(crate) const TURN_OVER: Limit = Limit::Other { what: "allowance of work", max: 1 };

/// Why a method stopped.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Ending {
    /// It could have gone on.
    #[default]
    Open,
    Answered,
    Finished,
    NoUse,
    Limit(Limit),
}

#[derive(Default)]
pub(super) struct Record {
    turns: usize,
    pub(super) work: u64,
    pub(super) ending: Ending,
}

impl Record {
    pub(super) fn is_open(&self) -> bool {
        self.ending == Ending::Open
    }

    pub(super) fn add_turn(&mut self, work: u64) {
        (self.turns, self.work) = (self.turns + 1, self.work.saturating_add(work));
    }

    fn why(&self, stopped: Option<Limit>) -> String {
        match self.ending {
            Ending::Answered => "gave the answer".into(),
            Ending::Finished => "told all that it can".into(),
            Ending::NoUse => "does not apply".into(),
            Ending::Limit(TURN_OVER) => "used up the work that this question is worth".into(),
            Ending::Limit(limit) => with_remedy(limit),
            Ending::Open if stopped.is_some() => "had not finished".into(),
            Ending::Open if self.turns == 0 => "was not needed".into(),
            Ending::Open => "was overtaken".into(),
        }
    }
}

/// The limit, and the option that raises it.
pub(super) fn with_remedy(limit: Limit) -> String {
    Diagnostic::from(limit).with_remedy()
}

/// Writes a table of `records`. If a limit has `stopped` the question, it also leaves a sentence.
pub(super) fn report(
    journal: &Journal,
    title: &str,
    records: &[(&str, &Record)],
    stopped: Option<Limit>,
) {
    journal.write(|| {
        let row = |(name, record): &(&str, &Record)| {
            let work = format!("work {:.1} M", record.work as f64 / 1e6);
            vec![format!("  {name}"), work, counted(record.turns, "turn"), record.why(stopped)]
        };
        format!("{title}:\n{}", columns(&records.iter().map(row).collect::<Vec<_>>()))
    });
    let Some(limit) = stopped else { return };
    let tried =
        records.iter().filter(|(_, record)| record.turns > 0 && record.ending != Ending::NoUse);
    let tried = tried.map(|(name, record)| match record.ending {
        Ending::Limit(own) if own != limit => format!("{name} ({})", record.why(stopped)),
        _ => (*name).to_owned(),
    });
    journal
        .leave_open(limit, format!("tried for {title}: {}", tried.collect::<Vec<_>>().join(", ")));
}
