//! `dat check`

use clap::builder::{PossibleValue, PossibleValuesParser};
use dat_counters::{
    CheckOptions, CheckReport, Code, ListOptions, Natural, Property, Report, Result,
};

use crate::arguments::{SourceArgs, natural};
use crate::figures::{named, number};
use crate::output::{note, present};

/// Longer rows are given in full only by `--json`.
const MAX_BITS: usize = 64;
const MAX_POSITIONS: usize = 1024;

/// Check whether a code is Gray, cyclic, balanced and more, and say where it is not
///
/// A list that is not a cycle is checked as a path. Every figure is exact. Some may stay unsettled:
/// of a cycle that is too long to list, or of a recording that never wraps. The exit code is 1 if
/// something required fails, and 3 if it is unsettled.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  echo 0,1,3,2,6,7 | dat check -
  dat check table.csv --column gray --require gray,cyclic,distinct
  dat check dump.vcd --select ptr --reset rst_n=0 --require gray
  dat check pointer.v --length 2^32 --equals 'brgc(32)'
  dat check my.dat --require recovers")]
pub(crate) struct Args {
    /// Exit with code 1 unless the code has all of these properties
    #[arg(long, value_name = "PROPERTIES", value_delimiter = ',', value_parser = requirement())]
    require: Vec<String>,
    /// Exit with code 1 unless the code has N words
    #[arg(long, value_name = "N", value_parser = natural)]
    length: Option<Natural>,
    /// Exit with code 1 unless the code has the words of SOURCE, in its order from its start
    #[arg(long, value_name = "SOURCE")]
    equals: Option<String>,
    /// Count the wrap in flips, balanced and min_run, however many bits it changes
    #[arg(long)]
    closed: bool,
    /// Also find what becomes of the words outside the cycle
    #[arg(long)]
    upsets: bool,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    source: SourceArgs,
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        let (code, limits) = self.source.open()?;
        let options = CheckOptions::default().with_upsets(self.upsets).with_closed(self.closed);
        let mut options =
            self.require.iter().try_fold(options, |options, name| options.requiring(name))?;
        options.length = self.length;
        if let Some(source) = &self.equals {
            let other = Code::open(source, &ListOptions::default(), &limits)
                .map_err(|error| error.at("--equals"))?;
            other.notes().iter().for_each(|remark| note(format_args!("--equals: {remark}")));
            options.equals = Some(other);
        }
        let report = code.check(&options, &limits)?;
        report.branch().into_iter().for_each(note);
        present(&report, self.json, text)
    }
}

fn requirement() -> PossibleValuesParser {
    let value = |name: &'static str| {
        let property = Property::ALL.iter().find(|property| property.name() == name);
        let meaning = property.map_or("Every word leads into the cycle", |one| one.meaning());
        let with_hyphens: &str = name.replace('_', "-").leak();
        PossibleValue::new(name).help(meaning).alias(with_hyphens)
    };
    PossibleValuesParser::new(CheckOptions::requirements().map(value))
}

fn text(report: &CheckReport) -> String {
    let (found, bits) = (&report.findings, report.findings.start.bits());
    let verdict = |holds: Option<bool>, failure: Option<&str>| {
        holds.map(|_| failure.map_or("yes".to_owned(), |why| format!("no: {why}")))
    };
    let mut rows =
        vec![("bits", Some(bits.to_string())), ("length", found.length.as_ref().map(number))];
    rows.extend((bits <= 128).then(|| ("start", Some(found.start.to_string()))));
    if let Some(lasso) = &found.lasso {
        rows.push(("tail", Some(number(&lasso.tail))));
        rows.push(("loop", Some(number(&lasso.loop_length))));
    }
    for &property in Property::ALL {
        rows.push((property.name(), verdict(found.holds(property), found.failure(property))));
    }
    let run = |run: Option<u64>| {
        run.map_or("none: no bit changes twice".to_owned(), |run| run.to_string())
    };
    rows.extend([
        ("max_changes", found.max_changes.map(|most| most.to_string())),
        ("flips", found.flips.as_ref().map(|flips| by_bit(flips.iter().map(number)))),
        ("min_run", found.min_run.map(run)),
    ]);
    if let Some(single) = &found.single_track {
        let (track, offsets) = (single.track_text(), single.offsets.iter().map(usize::to_string));
        let shown = &track[..track.len().min(MAX_POSITIONS)];
        let track = format!("{shown} (position 0 first{})", rest(track.len() > MAX_POSITIONS));
        rows.extend([("track", Some(track)), ("offsets", Some(by_bit(offsets)))]);
    }
    if report.branch().is_some() {
        rows.retain(|(name, figure)| figure.is_some() || *name == Property::Gray.name());
    }
    let unsettled = report.unsettled();
    if report.first_difference.is_some() || unsettled.contains(&"first_difference") {
        let is_equal = report.first_difference.as_ref().map(Option::is_none);
        rows.push(("equals", verdict(is_equal, report.difference().as_deref())));
    }
    if let Some(upsets) = &report.upsets {
        let answer = verdict(upsets.recovers, report.recovery_failure().as_deref());
        let subject = report.recovery_subject();
        rows.push(("recovers", answer.map(|answer| format!("{answer} (in {subject})"))));
        rows.push(("trapped", upsets.trapped.as_ref().map(number)));
        if upsets.recovery_steps.is_some() || unsettled.contains(&"recovery_steps") {
            rows.push(("recovery_steps", upsets.recovery_steps.as_ref().map(number)));
        }
    }
    rows.extend(report.hint.clone().map(|hint| ("hint", Some(hint))));
    // A limit that sets the exit code is in the error that follows.
    let is_error = report.verdict().is_err_and(|error| error.limit().is_some());
    let why = report.why_unsettled().filter(|why| !is_error && Some(&**why) != report.branch());
    rows.extend(why.map(|why| ("unsettled", Some(why))));
    named(rows.into_iter().map(|(name, figure)| (name, figure.unwrap_or("unsettled".into()))))
}

fn by_bit(figures: impl ExactSizeIterator<Item = String>) -> String {
    let more = rest(figures.len() > MAX_BITS);
    format!("{} (bit 0 first{more})", figures.take(MAX_BITS).collect::<Vec<_>>().join(" "))
}

fn rest(is_cut: bool) -> &'static str {
    if is_cut { "; --json has the rest" } else { "" }
}
