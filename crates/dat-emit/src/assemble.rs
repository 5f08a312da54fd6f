//! From a request and a counter to a design.
//!
//! The code comes first. Its choices are bounded by work, so the deadline can only end them, with
//! an error. The header's figures and verdicts come second, and may stay unknown.

use std::collections::BTreeMap;
use std::time::Duration;

use dat_logic::{Logic, Medium, Role};
use dat_measure::Options;
use dat_model::{Counter, Dat, Error, Limits, Result, Word};

use crate::cases::Cases;
use crate::choose::Chooser;
use crate::design::{Backend, Design};
use crate::facts::Facts;
use crate::fifo::Fifo;
use crate::register::{Register, stopping_at};
use crate::request::Request;
use crate::verdict::verdicts;

/// The default time for the header's figures.
const MEASURING: Duration = Duration::from_secs(3);
/// The same for its verdicts, which as a rule reach their bound on work well before.
const JUDGING: Duration = Duration::from_secs(20);

pub(crate) fn assemble(
    request: &Request,
    backend: &'static Backend,
    counter: &dyn Counter,
    limits: &Limits,
) -> Result<Design> {
    let medium = if request.is_hardware { Medium::Hardware } else { Medium::Software };
    let mut facts = Facts::new(counter, limits);
    let chooser = &mut Chooser::new(medium, limits);
    let last = only_if(request.saturate, "`saturate=true`", || chooser.last_word(&facts))?;
    let functions = functions(request, chooser, &facts, last.as_ref())?;
    let step = &functions[&Role::Next];
    let option = if request.up_down { "`up_down=true`" } else { "`shadow=true`" };
    let register = only_if(!request.fifo && (request.shadow || request.up_down), option, || {
        Register::new(request, chooser, &facts, step)
    })?;
    let fifo = only_if(request.fifo, "`fifo=true`", || Fifo::new(chooser, &facts, step))?;
    let (half_mask, length) = (chooser.half_mask(&facts)?, chooser.known_length(&facts)?);
    let cases = || Cases::new(request, &facts, &functions, &length, last.as_ref());
    let cases = request.testbench.then(cases).transpose()?;

    facts.analysis.set_limits(&limits.or_timeout(MEASURING));
    let figures = match &request.figures {
        Some(figures) => figures.clone(),
        None => facts.analysis.measure(&Options::default())?,
    };
    facts.analysis.set_limits(&limits.or_timeout(JUDGING));
    let follows_rank = register.as_ref().is_some_and(|register| register.follows_rank);
    Ok(Design {
        verdicts: verdicts(request, &mut facts, &length, &figures, follows_rank)?,
        stored_nodes: figures.nodes.or(facts.analysis.known_tree().map(Dat::node_count)),
        request: request.clone(),
        start: counter.start(),
        tree_name: counter.name(),
        backend,
        last,
        functions,
        register,
        fifo,
        length,
        half_mask,
        cases,
        figures,
    })
}

/// The step, and the functions that were asked for.
fn functions(
    request: &Request,
    chooser: &mut Chooser,
    facts: &Facts,
    last: Option<&Word>,
) -> Result<BTreeMap<Role, Logic>> {
    let step = if request.accessors {
        // The C code itself stops this at the last word, since a leaf cannot be without a write.
        Logic::tree("accesses", "", facts.analysis.tree()?)
    } else if request.recover {
        let step = chooser.recovering_step(facts).map_err(|error| naming(error, "`recover=true`"));
        stopping_at(last, step?)
    } else {
        stopping_at(last, chooser.step(facts)?)
    };
    let (mut functions, start) = (BTreeMap::from([(Role::Next, step)]), facts.counter().start());
    for &role in request.roles.iter().filter(|&&role| role != Role::Next) {
        let place = format!("{}_{}", request.name, role.name());
        let function = chooser.best(facts, role).map_err(|error| naming(error, &place))?;
        let end = (request.saturate && role == Role::Previous).then_some(&start);
        functions.insert(role, stopping_at(end, function));
    }
    Ok(functions)
}

fn only_if<T>(is_asked: bool, option: &str, make: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
    is_asked.then(make).transpose().map_err(|error| naming(error, option))
}

/// Says what could not be made.
fn naming(error: Error, what: &str) -> Error {
    match error.limit() {
        Some(_) => error.at(format_args!("found no logic of a reasonable size for {what}")),
        None => error.at(what),
    }
}
