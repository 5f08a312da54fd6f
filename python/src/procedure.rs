//! A Python function as a counter's step: compiled to its tree, or called for every step.

use dat_counters::model::{self, MAX_BITS};
use dat_counters::{Counter, Dat, Limit, Word, counters};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::caller::{Caller, call};
use crate::code::Code;
use crate::errors::{OrRaise, invalid};
use crate::forecast;
use crate::numbers::{Number, word};
use crate::probe::Probe;
use crate::task::{Limits, detached};

/// A user's function, with all that makes a counter of it.
#[pyclass(frozen, module = "dat._native")]
pub(crate) struct Definition {
    function: Py<PyAny>,
    /// Whether it takes a [`Probe`]. If not, it takes a word and returns the next.
    takes_probe: bool,
    start: Word,
    name: String,
}

#[pymethods]
impl Definition {
    #[new]
    fn new(
        function: Py<PyAny>,
        takes_probe: bool,
        bits: Number,
        start: &Bound<'_, PyAny>,
        name: String,
    ) -> PyResult<Self> {
        if bits.size() > MAX_BITS {
            return Err(Limit::Bits).or_raise();
        }
        Ok(Self { function, takes_probe, start: word(start, bits.size())?, name })
    }

    #[getter]
    fn start(&self) -> Number {
        Number::from(&self.start)
    }

    /// The tree. With a `budget` of work, it first fails if a forecast says that it will.
    fn compile(&self, py: Python<'_>, budget: Option<u64>, limits: &Limits) -> PyResult<Code> {
        let tree = self.work(py, limits, |step, limits| {
            let Some(budget) = budget else { return counters::compile(step, limits) };
            let limits = limits.clone().with_max_work(budget.min(limits.max_work));
            forecast::expect_tree(step, || step.has_checkpoints(), &limits)?;
            counters::compile(step, &limits)
        });
        tree.map(|tree| Code(tree.into()))
    }

    fn verify(&self, py: Python<'_>, limits: &Limits) -> PyResult<String> {
        self.work(py, limits, |step, limits| counters::verify(step, limits))
            .map(|verification| dat_counters::Report::to_value(&verification).to_string())
    }

    /// A code that calls the function for every step. It serves only the call that has these limits.
    fn without_tree(&self, py: Python<'_>, limits: &Limits) -> Code {
        let step = self.procedure(py, limits.caller.expecting_calls(), limits);
        Code(dat_counters::Code::new(Procedure { is_treeless: true, ..step }))
    }
}

impl Definition {
    fn procedure(&self, py: Python<'_>, caller: Caller, limits: &Limits) -> Procedure {
        Procedure {
            function: self.function.clone_ref(py),
            keys: self.takes_probe.then(|| PyDict::new(py).unbind()),
            start: self.start.clone(),
            name: self.name.clone(),
            is_treeless: false,
            caller,
            limits: limits.native.clone(),
        }
    }

    /// Works on the calling thread, where the function's own code hears Ctrl-C and a debugger can follow it.
    fn work<T: Send>(
        &self,
        py: Python<'_>,
        limits: &Limits,
        work: impl FnOnce(&Procedure, &dat_counters::Limits) -> model::Result<T> + Send,
    ) -> PyResult<T> {
        let caller = Caller::default();
        let step = self.procedure(py, caller.clone(), limits);
        let limits = limits.native.clone().with_interrupt(caller.interrupt.clone());
        let limits = limits.with_progress(move |_| _ = caller.attempt(|py| py.check_signals()));
        let outcome = detached(py, || work(&step, &limits));
        step.caller.check(py)?;
        outcome?.or_raise()
    }
}

struct Procedure {
    function: Py<PyAny>,
    /// A number for each checkpoint's key, if the function takes a probe.
    keys: Option<Py<PyDict>>,
    start: Word,
    name: String,
    is_treeless: bool,
    caller: Caller,
    limits: dat_counters::Limits,
}

impl Procedure {
    fn has_checkpoints(&self) -> bool {
        let is_used = |py: Python<'_>| Ok(self.keys.iter().any(|keys| !keys.bind(py).is_empty()));
        self.caller.attempt(is_used) == Some(true)
    }

    fn take_step(&self, py: Python<'_>, probe: &mut dyn dat_counters::Probe) -> PyResult<()> {
        let (function, bits) = (self.function.bind(py), self.bits());
        let Some(keys) = &self.keys else {
            let given = Word::from_fn(bits, |bit| probe.read(bit));
            let next = word(&call(function, Number::from(&given))?, bits)?;
            (0..bits).for_each(|bit| probe.write(bit, next.get(bit)));
            return Ok(());
        };
        let has_written = Probe::lend(function, probe, bits, keys, &self.limits)?;
        // Where there is a tree the compiler refuses this, and names the path.
        if self.is_treeless && !has_written {
            return Err(invalid("the step writes nothing on some word, and so changes no bit"));
        }
        Ok(())
    }
}

impl Counter for Procedure {
    fn bits(&self) -> usize {
        self.start.bits()
    }

    fn step(&self, probe: &mut dyn dat_counters::Probe) {
        self.caller.attempt(|py| {
            // Ctrl-C reaches a family's member this way, as it is not compiled on the main thread.
            match self.limits.check_time() {
                Err(error) if error.limit() == Some(Limit::Interrupted) => Err(error).or_raise(),
                _ => self.take_step(py, probe),
            }
        });
    }

    fn name(&self) -> Option<String> {
        Some(self.name.clone())
    }

    fn start(&self) -> Word {
        self.start.clone()
    }

    /// The library knows a key by its number. This is the user's own.
    fn show_key(&self, key: &[usize]) -> String {
        let own = self.keys.as_ref().and_then(|keys| {
            self.caller.attempt(|py| Ok(format!("{:?}", keys.bind(py).keys().get_item(key[0])?)))
        });
        own.unwrap_or_else(|| format!("{key:?}"))
    }

    /// The tree has been tried, so nobody should spend time on it again.
    fn build_tree(&self, limits: &dat_counters::Limits) -> Option<model::Result<Dat>> {
        self.is_treeless.then(|| Err(Limit::Work(limits.max_work).into()))
    }
}
