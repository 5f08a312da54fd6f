//! What to emit, and for which language.

use std::io::{self, Write};

use dat_logic::Role;
use dat_measure::Measurement;
use dat_model::{Counter, Dat, Error, Limits, Result};

use crate::assemble::assemble;
use crate::design::{Backend, Design};
use crate::language::{Language, Target};
use crate::request::Request;

/// Within what every compiler and simulator takes, with room for a suffix.
const MAX_NAME_LENGTH: usize = 200;

/// A function that the code can have, called `NAME_next`, `NAME_previous` and so on.
///
/// In hardware each is a combinational module.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Function {
    /// The next word. C and Rust always have it.
    Next,
    /// The word before a word of the cycle.
    Previous,
    /// The step of a word of the cycle.
    Rank,
    /// The word at a step below the length.
    Unrank,
    /// Whether a word is in the cycle.
    Valid,
}

impl Function {
    /// Every function.
    pub const ALL: &[Self] = &[Self::Next, Self::Previous, Self::Rank, Self::Unrank, Self::Valid];

    /// `next`, `previous`, `rank`, `unrank` or `valid`.
    pub fn name(self) -> &'static str {
        self.role().name()
    }

    fn role(self) -> Role {
        match self {
            Self::Next => Role::Next,
            Self::Previous => Role::Previous,
            Self::Rank => Role::Rank,
            Self::Unrank => Role::Unrank,
            Self::Valid => Role::Valid,
        }
    }
}

/// Writes counters as source code.
///
/// ```
/// use dat_emit::{Emitter, Target};
///
/// assert!(Emitter::new(Target::Verilog, "pointer").is_ok());
/// assert!(Emitter::new(Target::Verilog, "wire").is_err());
/// ```
#[derive(Debug, Clone)]
pub struct Emitter {
    language: Language,
    request: Request,
}

macro_rules! switches {
    ($($(#[$doc:meta])* $setter:ident($field:ident);)*) => {$(
        $(#[$doc])*
        #[must_use]
        pub fn $setter(mut self, $field: bool) -> Self {
            self.request.$field = $field;
            self
        }
    )*};
}

impl Emitter {
    /// Fails unless `name` is an identifier that `target` leaves free.
    pub fn new(target: Target, name: &str) -> Result<Self> {
        Ok(Self::in_language(target.language(), name)?.with_accessors(target == Target::CAccessors))
    }

    /// The same for any language, with its usual interface.
    pub fn in_language(language: Language, name: &str) -> Result<Self> {
        let is_hardware = language.backend().is_hardware;
        let request = Request { is_hardware, name: name.to_owned(), ..Request::default() };
        let emitter = Self { language, request };
        emitter.check_name()?;
        Ok(emitter)
    }

    /// The functions to give beside the step.
    #[must_use]
    pub fn with_functions(mut self, functions: impl IntoIterator<Item = Function>) -> Self {
        self.request.roles = functions.into_iter().map(Function::role).collect();
        self
    }

    switches! {
        /// Whether C has the interface of [`Target::CAccessors`].
        with_accessors(accessors);
        /// Whether C and Rust use the narrowest unsigned type that holds a word, in place of 64 bits.
        with_narrow(narrow);
        /// Whether a word outside the cycle steps to the start word. Not for [`Target::CAccessors`].
        with_recover(recover);
        /// Whether the last word steps to itself, and the first steps back to itself.
        with_saturate(saturate);
        /// Whether the reset acts at once in Verilog and VHDL, without a clock edge.
        with_async_reset(async_reset);
        /// Whether the reset of Verilog and VHDL is `rst_n`, which acts when it is low.
        with_reset_low(reset_low);
        /// Whether Verilog and VHDL keep the rank in a register, and output it as `rank`.
        with_shadow(shadow);
        /// Whether Verilog and VHDL have an input `down`, which makes the counter step back.
        with_up_down(up_down);
        /// Whether Verilog has a whole two-clock FIFO in place of the counter.
        with_fifo(fifo);
        /// Whether to add a self-checking test to the same file.
        with_testbench(testbench);
    }

    /// How the counter differs from its source, for the header comment.
    #[doc(hidden)]
    #[must_use]
    pub fn with_caveat(mut self, caveat: Option<&'static str>) -> Self {
        self.request.caveat = caveat;
        self
    }

    /// Where the tree came from, for the header comment. Any text is safe.
    #[must_use]
    pub fn with_source(mut self, source: impl Into<String>) -> Self {
        self.request.source = Some(source.into());
        self
    }

    /// The command that makes the file, for the header comment. Any text is safe.
    #[must_use]
    pub fn with_command(mut self, command: impl Into<String>) -> Self {
        self.request.command = Some(command.into());
        self
    }

    /// What was measured of the tree, for the header comment and its verdicts.
    ///
    /// The figures are believed, so they must be this tree's. A missing one is printed as unknown.
    #[must_use]
    pub fn with_figures(mut self, figures: &Measurement) -> Self {
        self.request.figures = Some(figures.clone());
        self
    }

    /// Fails if the options do not go together.
    pub fn check(&self) -> Result<()> {
        let request = &self.request;
        let is_hardware = |backend: &Backend| backend.is_hardware;
        self.expect(request.accessors, "accessors", |backend| backend.has_accessors)?;
        self.expect(request.narrow, "narrow", |backend| !backend.is_hardware)?;
        self.expect(request.fifo, "fifo", |backend| backend.has_fifo)?;
        self.expect(request.async_reset, "async_reset", is_hardware)?;
        self.expect(request.reset_low, "reset_low", is_hardware)?;
        self.expect(request.shadow, "shadow", is_hardware)?;
        self.expect(request.up_down, "up_down", is_hardware)?;
        self.check_name().map_err(|error| error.at("`name=…`"))?;
        Err(Error::invalid(match request {
            Request { accessors: true, recover: true, .. } => {
                "`recover=true` must read the whole word, but `accessors=true` makes only the tree's reads"
            }
            Request { fifo: true, saturate: true, .. } => {
                "`saturate=true` does not go with `fifo=true`, whose pointers must go round"
            }
            Request { fifo: true, up_down: true, .. } => {
                "`up_down=true` does not go with `fifo=true`, whose pointers only go forwards"
            }
            Request { fifo: true, recover: true, .. } => {
                "`recover=true` does not go with `fifo=true`: a pointer that jumped would lose entries unnoticed"
            }
            _ => return Ok(()),
        }))
    }

    /// Fails unless the name is an identifier that the language leaves free.
    fn check_name(&self) -> Result<()> {
        let name = &self.request.name;
        if name.len() > MAX_NAME_LENGTH {
            let problem = format!("the name is longer than {MAX_NAME_LENGTH} characters");
            return Err(Error::invalid(problem));
        }
        let is_identifier = name.starts_with(|first: char| !first.is_ascii_digit())
            && name.chars().all(|character| character.is_ascii_alphanumeric() || character == '_');
        let problem = match is_identifier {
            true => (self.language.backend().name_problem)(&self.request),
            false => {
                Some("is not an identifier: use ASCII letters, digits and _, and no digit first")
            }
        };
        problem
            .map_or(Ok(()), |problem| Err(Error::invalid(format!("the name {name:?} {problem}"))))
    }

    /// Fails if `option` is set in a language that it does not apply to.
    fn expect(&self, is_set: bool, option: &str, applies: fn(&Backend) -> bool) -> Result<()> {
        if !is_set || applies(self.language.backend()) {
            return Ok(());
        }
        let backends = Language::ALL.iter().map(|language| language.backend());
        let (titles, settings): (Vec<_>, Vec<_>) = (backends.filter(|backend| applies(backend)))
            .map(|backend| (backend.title, format!("`to={}`", backend.name)))
            .unzip();
        let (titles, settings) = (titles.join(" and "), settings.join(" or "));
        Err(Error::invalid(format!("`{option}=true` is for {titles}, so it needs {settings}")))
    }

    /// Compiles `counter`, which needs no stored tree if it is made of the built-in constructions.
    ///
    /// Unless figures were given, it is measured for the header, until the deadline or for 3 seconds.
    /// It fails with a limit, and names the function, if that would be unreasonably large.
    /// It also fails if the deadline passes before the code is chosen, which is never different for that.
    ///
    /// ```
    /// use dat_emit::{Emitter, Function, Target};
    ///
    /// let emitter = Emitter::new(Target::C, "gray")?.with_narrow(true).with_functions([Function::Rank]);
    /// let design = emitter.design(&dat_builder::brgc(16)?, &Default::default())?;
    /// assert!(design.code().contains("uint16_t gray_rank(uint16_t word)"));
    /// assert_eq!(design.half_mask().and_then(|mask| mask.to_u64()), Some(0xc000));
    /// # Ok::<(), dat_model::Error>(())
    /// ```
    pub fn design(&self, counter: &dyn Counter, limits: &Limits) -> Result<Design> {
        self.check()?;
        assemble(&self.request, self.language.backend(), counter, limits)
    }

    /// Writes the code for `tree`, without measuring it. Give it a buffered writer.
    pub fn write(&self, tree: &Dat, out: &mut dyn Write) -> io::Result<()> {
        self.unmeasured(tree).map_err(io::Error::other)?.write(out)
    }

    /// The code for `tree`, without measuring it.
    ///
    /// # Panics
    ///
    /// Where [`design`](Self::design) fails, which takes an added function or a misplaced option.
    pub fn code(&self, tree: &Dat) -> String {
        self.unmeasured(tree).unwrap_or_else(|error| panic!("{error}")).code()
    }

    fn unmeasured(&self, tree: &Dat) -> Result<Design> {
        let mut emitter = self.clone();
        emitter.request.figures.get_or_insert_default();
        let limits = Limits::default();
        // Enough gates for any tree, so that the plain step never fails.
        let room =
            tree.node_count().saturating_mul(8 + tree.max_rules()).saturating_add(limits.max_nodes);
        emitter.design(tree, &limits.with_max_nodes(room))
    }
}
