//! `dat search`

use std::fs::File;
use std::io;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use dat_counters::model::text::counted;
use dat_counters::{
    Code, Found, Goal, Input, Limits, ListOptions, Problem, Property, Question, Report, Result,
    SearchOptions, SearchReport, WordList, formula_for, question_document, read_answer_for,
    search_for, words_to_search,
};
use serde_json::json;

use crate::arguments::{Minimize, count, seconds, size};
use crate::output::{Output, TreeOutput, invalid, note, print, print_json};
use crate::{progress, signals};

/// Find a code with given properties and bounds on reads and writes, or prove that there is none
///
/// Exits with 1 if there is none. --timeout and Ctrl-C exit with 3, and keep the best tree so far.
/// A code is stepped through and checked before it is printed or saved.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  dat search --bits 5 --reads 4 --writes 1 -o gray5.json
  dat search --bits 5 --writes 1 --require beckett
  dat search --bits 5 --writes 1 --require snake --maximize length
  dat search --bits 4 --writes 1 --minimize average -o least.json

With an outside solver:
  dat search --bits 5 --reads 4 --writes 1 --dimacs gray5.cnf
  cadical gray5.cnf > gray5.out
  dat search --bits 5 --reads 4 --writes 1 --model gray5.out -o gray5.json")]
pub(crate) struct Args {
    #[command(flatten)]
    output: TreeOutput,
    /// Print one JSON document; without -o it holds the tree
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    question: QuestionArgs,
    /// Do not search, but write the complete formula here
    #[arg(long, value_name = "FILE", conflicts_with_all = ["goal", "model"], help_heading = OUTSIDE)]
    dimacs: Option<PathBuf>,
    /// Read a solver's answer to the formula for the same question; - is standard input
    #[arg(long, value_name = "FILE", conflicts_with = "goal", help_heading = OUTSIDE)]
    model: Option<PathBuf>,
    #[command(flatten)]
    solver: SolverArgs,
}

const OUTSIDE: &str = "An outside solver";

#[derive(clap::Args)]
#[command(next_help_heading = "The question")]
struct QuestionArgs {
    /// The width of a word [default: that of --words]
    #[arg(long, value_name = "D", value_parser = size, required_unless_present = "words")]
    bits: Option<usize>,
    /// The most bits that a step may read [default: D]
    #[arg(long, value_name = "R", value_parser = size)]
    reads: Option<usize>,
    /// The most bits that a step may set; 1 makes a Gray code [default: D]
    #[arg(long, value_name = "W", value_parser = size)]
    writes: Option<usize>,
    /// The most reads of all steps together
    #[arg(long, value_name = "N", value_parser = count)]
    total_reads: Option<u64>,
    /// Hold the step back to the previous word to the same --reads and --writes
    #[arg(long)]
    both: bool,
    /// The exact number of words [default: all 2^D]
    #[arg(long, value_name = "N", value_parser = count)]
    length: Option<u64>,
    /// At least this many words
    #[arg(long, value_name = "N", value_parser = count)]
    min_length: Option<u64>,
    /// Exactly the words of this list, tree or expression, in any order
    #[arg(long, value_name = "SOURCE")]
    words: Option<String>,
    /// The last word need not lead to the first
    #[arg(long = "path")]
    is_path: bool,
    /// Properties that the code must have, as `dat check` names them, such as balanced,snake
    #[arg(long, value_name = "PROPERTIES", value_delimiter = ',')]
    require: Vec<String>,
    /// At least this many steps between two changes of one bit
    #[arg(long, value_name = "N", value_parser = count)]
    min_run: Option<u64>,
    /// Exactly these changes of each bit, bit 0 first
    #[arg(long, value_name = "A,B,…", value_delimiter = ',', value_parser = count)]
    flips: Option<Vec<u64>>,
    /// Go on until this is proved least
    #[arg(long, value_name = "GOAL", group = "goal")]
    minimize: Option<Minimize>,
    /// Go on until this is proved greatest
    #[arg(long, value_name = "GOAL", group = "goal")]
    maximize: Option<Maximize>,
    /// Use the solver alone, with no argument from symmetry or parity: slower, with the same answer
    #[arg(long)]
    no_reductions: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Maximize {
    /// The number of words
    Length,
}

#[derive(clap::Args)]
#[command(next_help_heading = "The built-in solver")]
struct SolverArgs {
    /// Stop after this long, with exit code 3 and the best tree so far [default: never]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// The same seed and number of threads give the same tree
    #[arg(long, value_name = "N", value_parser = count, default_value_t = 0)]
    seed: u64,
    /// The most solvers to run at once [default: one for each core]
    #[arg(long, value_name = "N", value_parser = threads)]
    threads: Option<NonZeroUsize>,
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        let (output, limits) = (self.output.output()?, self.solver.limits());
        let (question, mut inputs) = self.question.read(&limits)?;
        if let Some(path) = &self.dimacs {
            let dimacs = Output::new(Some(path));
            dimacs.expect_to_spare(&inputs)?;
            return self.write_formula(&question, &dimacs, &output);
        }
        expect_a_place(&output)?;
        inputs.extend(self.model.as_ref().map(|path| Input::new(path, false)));
        output.expect_to_spare(&inputs)?;
        let report = match &self.model {
            Some(path) => answer_in(path, &question).map_err(|error| error.at(path.display()))?,
            None => self.solver.search(&question, limits).or_else(|error| {
                if self.json && error.limit().is_some() {
                    let (limit, question) = (error.to_string(), question_document(&question));
                    print_json(json!({"result": "stopped", "limit": limit, "question": question}))?;
                }
                Err(error)
            })?,
        };
        self.deliver(&report, &output)?;
        report.verdict()
    }

    /// Standard output gets one thing: the JSON document, else the tree, else the summary.
    fn deliver(&self, report: &SearchReport, output: &Output) -> Result<()> {
        if let Some(found) = report.found().filter(|_| output.file().is_some() || !self.json) {
            output.save(&found.tree)?;
        }
        match (report.found().map(|found| summary(report, found)), output.file()) {
            _ if self.json => output.describe(report)?,
            (Some(summary), Some(file)) => {
                print(format_args!("{summary}\nsaved {}", file.display()))?
            }
            (Some(summary), None) => note(summary),
            (None, _) => {}
        }
        report.found().and_then(|found| remark(&report.question, found)).into_iter().for_each(note);
        Ok(())
    }

    fn write_formula(&self, question: &Question, dimacs: &Output, tree: &Output) -> Result<()> {
        dimacs.expect_room_for_json(self.json)?;
        let formula = formula_for(question)?;
        dimacs.write_with(|out| formula.write_dimacs(out))?;
        if tree.file().is_some() {
            note("-o is not written: --dimacs does not search, and --model reads the answer back");
        }
        let (variables, clauses) = (formula.variables(), formula.clauses());
        match dimacs.file().map(Path::display) {
            Some(_) if self.json => dimacs.describe(&formula)?,
            Some(file) => {
                note(format_args!("saved {file}: {variables} variables, {clauses} clauses"))
            }
            None => {}
        }
        Ok(())
    }
}

impl QuestionArgs {
    /// The question, and the files that it was read from.
    fn read(&self, limits: &Limits) -> Result<(Question, Vec<Input>)> {
        let open = |source: &str| {
            let code = Code::open(source, &ListOptions::default(), limits)?;
            code.notes().iter().for_each(note);
            Ok((words_to_search(&code, limits)?, code.inputs()))
        };
        let given: Result<_> = self.words.as_deref().map(open).transpose();
        let (words, inputs) = given.map_err(|error| error.at("--words"))?.unzip();
        let bits = self.bits.or(words.as_ref().map(WordList::bits)).unwrap_or(0);
        let mut problem =
            Problem::new(bits, self.reads.unwrap_or(bits), self.writes.unwrap_or(bits))
                .with_reductions(!self.no_reductions)
                .with_both(self.both);
        problem.length = self.length;
        let mut question = Question::from(problem).with_path(self.is_path);
        (question.words, question.flips) = (words, self.flips.clone());
        (question.min_length, question.min_run) = (self.min_length, self.min_run);
        question.total_reads = self.total_reads;
        question.goal = match self.minimize {
            Some(Minimize::Average) => Some(Goal::LeastAverage),
            Some(Minimize::Height) => Some(Goal::LeastHeight),
            None => self.maximize.map(|Maximize::Length| Goal::GreatestLength),
        };
        let question =
            self.require.iter().try_fold(question, |asked, name| asked.requiring(name))?;
        Ok((question, inputs.unwrap_or_default()))
    }
}

impl SolverArgs {
    fn limits(&self) -> Limits {
        self.timeout.into_iter().fold(progress::attach(Limits::default()), Limits::with_timeout)
    }

    fn search(&self, question: &Question, limits: Limits) -> Result<SearchReport> {
        let mut options = SearchOptions::default().with_seed(self.seed);
        options.threads = self.threads;
        search_for(question, &options, &limits.with_interrupt(signals::interrupt_on_ctrl_c()))
    }
}

/// A search can take hours, so a place where its tree cannot go is refused first.
fn expect_a_place(output: &Output) -> Result<()> {
    let Some(path) = output.file() else { return Ok(()) };
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    if path.is_dir() || folder.is_some_and(|folder| !folder.is_dir()) {
        let place = format!("cannot write {}", path.display());
        return Err(invalid("it is not a file in a folder that exists").at(place));
    }
    Ok(())
}

fn answer_in(path: &Path, question: &Question) -> Result<SearchReport> {
    if path == "-" {
        read_answer_for(question, io::stdin())
    } else {
        read_answer_for(question, File::open(path)?)
    }
}

fn summary(report: &SearchReport, found: &Found) -> String {
    let (asked, tree) = (&report.question, &found.tree);
    let writes = if asked.path { found.worst_writes } else { tree.max_rules() };
    let reads = if asked.path { found.worst_reads } else { tree.height() };
    let mut met = asked.clone();
    met.problem = Problem::new(tree.bits(), reads, writes).with_length(found.length as u64);
    let mut lines = vec![format!("found and verified: {met}")];
    lines.extend(found.backward.as_ref().map(|tree| {
        let (reads, writes) = (counted(tree.height(), "read"), counted(tree.max_rules(), "write"));
        format!("backwards, verified too: at most {reads} and {writes}")
    }));
    let standing = |best: &str| match report.proved_least() {
        true => format!("proved {best}"),
        false => format!("the best so far, not proved {best}"),
    };
    let mut of_average = "not minimized".to_owned();
    match asked.goal {
        Some(Goal::GreatestLength) => {
            lines.push(format!("length {}, {}", found.length, standing("greatest")));
        }
        Some(Goal::LeastHeight) => {
            let height = found.backward.iter().fold(reads, |most, tree| most.max(tree.height()));
            lines.push(format!("worst reads {height}, {}", standing("least")));
        }
        Some(_) => of_average = standing("least"),
        None => {}
    }
    let average = found.average_reads();
    let about = average.to_f64().value();
    lines.push(format!("average reads {average} (exact; about {about:.4}), {of_average}"));
    lines.join("\n")
}

/// What a reader would not expect of the step from the last word.
fn remark(asked: &Question, found: &Found) -> Option<String> {
    let (first, last) = (found.words.first()?, found.words.last()?);
    if asked.path {
        return (found.tree.successor(last) != *first).then(|| {
            format!("the path ends at {last}, which the tree does not take back to its start")
        });
    }
    let wants_gray = [Property::Gray, Property::Snake].iter().any(|p| asked.require.contains(p));
    let changes = (first ^ last).ones().count();
    (wants_gray && changes > 1)
        .then(|| format!("the wrap changes {changes} bits: for a Gray cycle, require cyclic too"))
}

fn threads(text: &str) -> Result<NonZeroUsize> {
    NonZeroUsize::new(size(text)?).ok_or_else(|| invalid("expected 1 or more"))
}
