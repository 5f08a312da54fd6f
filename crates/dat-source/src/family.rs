//! A family of counters, which has one for each size, and the sizes to ask it for.

use std::collections::BTreeSet;
use std::fmt;
use std::ops::Range;
use std::panic::AssertUnwindSafe;
use std::str::FromStr;
use std::sync::Arc;

use dat_model::{Diagnostic, Error, Limits, SharedCounter};

use crate::syntax::{Expression, Form, VARIABLES, parse_family};
use crate::{catalogue, parse_number};

const MAX_SIZES: usize = 4096;

/// Counters that belong together, one for each size: a line of a plot, or a block of a table.
///
/// As text it is an expression with `d` or `n` for the size, or a counter's name. Any other source
/// is a family of one. [`from_fn`](Self::from_fn) and [`of`](Self::of) take your own counters.
///
/// ```
/// let family: dat_source::Family = "wine(2^n, 2)".parse()?;
/// assert_eq!(family.members(&"2..3".parse()?), ["wine(2^2, 2)", "wine(2^3, 2)"]);
///
/// let mine = dat_source::Family::from_fn("mine", |size, _| Ok(dat_builder::brgc(2 * size)?));
/// assert_eq!(mine.members(&"2..3".parse()?), ["mine(2)", "mine(3)"]);
/// # Ok::<(), dat_model::Diagnostic>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Family {
    text: String,
    /// Where in `text` the size goes.
    variables: Vec<Range<usize>>,
    construction: Option<(String, Vec<usize>)>,
    /// Without one, a member is opened by its text.
    maker: Option<Maker>,
}

type Made = Result<SharedCounter, Diagnostic>;
type Make = dyn Fn(usize, &Limits) -> Made + Send + Sync;

/// A user's function, wrapped so that a [`Family`] is `Debug`, `Eq` and `UnwindSafe`. It equals only its clones.
#[derive(Clone)]
struct Maker(Arc<AssertUnwindSafe<Box<Make>>>);

impl PartialEq for Maker {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Maker {}

impl fmt::Debug for Maker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a function")
    }
}

impl Family {
    /// The family `name(d)`, whose member at each size is what `make` gives.
    ///
    /// An error from `make` leaves a gap at that size, which the report names.
    pub fn from_fn(
        name: impl Into<String>,
        make: impl Fn(usize, &Limits) -> Made + Send + Sync + 'static,
    ) -> Self {
        let name = name.into();
        let variable = name.len() + 1..name.len() + 2;
        let maker = Some(Maker(Arc::new(AssertUnwindSafe(Box::new(make)))));
        Self { text: name + "(d)", variables: vec![variable], construction: None, maker }
    }

    /// The one counter that `make` gives, whatever the sizes.
    pub fn of(
        name: impl Into<String>,
        make: impl Fn(&Limits) -> Made + Send + Sync + 'static,
    ) -> Self {
        let family = Self::from_fn("", move |_, limits| make(limits));
        Self { text: name.into(), variables: Vec::new(), ..family }
    }

    /// The source of each member, or its name. A family of one has it whatever the sizes.
    pub fn members(&self, sizes: &Sizes) -> Vec<String> {
        self.sized_members(sizes).into_iter().map(|(_, source)| source).collect()
    }

    /// The same, each after its size.
    #[doc(hidden)]
    pub fn sized_members(&self, sizes: &Sizes) -> Vec<(usize, String)> {
        if self.variables.is_empty() {
            return vec![(0, self.text.clone())];
        }
        let member = |&size: &usize| {
            let mut text = self.text.clone();
            for variable in self.variables.iter().rev() {
                text.replace_range(variable.clone(), &size.to_string());
            }
            (size, text)
        };
        sizes.0.iter().map(member).collect()
    }

    /// The member at `size`, if a user's function makes it.
    #[doc(hidden)]
    pub fn make(&self, size: usize, limits: &Limits) -> Option<Made> {
        self.maker.as_ref().map(|maker| (maker.0.0)(size, limits))
    }

    /// The name and the other parameters, if this is one counter with the variable as its first.
    #[doc(hidden)]
    pub fn construction(&self) -> Option<(&str, &[usize])> {
        self.construction.as_ref().map(|(name, fixed)| (name.as_str(), fixed.as_slice()))
    }
}

fn construction(text: &str, expression: Expression) -> Option<(String, Vec<usize>)> {
    let Form::Call { name, arguments } = expression.form else { return None };
    let (first, others) = arguments.split_first()?;
    let fixed = others.iter().map(|argument| match &argument.form {
        Form::Number(number) => number.try_into().ok(),
        _ => None,
    });
    VARIABLES.contains(&&text[first.span.clone()]).then_some((name, fixed.collect::<Option<_>>()?))
}

/// A bare name stands for its signature, if the size is its only parameter.
impl FromStr for Family {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        let text = match catalogue().iter().find(|entry| entry.name == text) {
            None => text.to_owned(),
            Some(entry) if matches!(entry.parameters, [only] if VARIABLES.contains(only)) => {
                entry.signature()
            }
            Some(entry) => {
                let hint = format!(
                    "write out {}, with d or n for the size and the other parameters filled in",
                    entry.signature()
                );
                return Err(Diagnostic::from(Error::invalid(&hint)).with_hint(hint));
            }
        };
        let (construction, variables) = match parse_family(&text) {
            Ok((expression, variables)) => (construction(&text, expression), variables),
            // A file or a typed list. If it is a bad expression, opening it says so.
            Err(_) => (None, Vec::new()),
        };
        Ok(Self { text, variables, construction, maker: None })
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

/// The values of a [`Family`]'s variable: distinct, and in increasing order.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Sizes(BTreeSet<usize>);

impl FromIterator<usize> for Sizes {
    fn from_iter<I: IntoIterator<Item = usize>>(sizes: I) -> Self {
        Self(sizes.into_iter().collect())
    }
}

/// A list such as `2..8,16,2^10`. A range includes both ends.
impl FromStr for Sizes {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        let size =
            |text: &str| parse_number(text).map(|size| size.try_into().unwrap_or(usize::MAX));
        let mut sizes = BTreeSet::new();
        for item in text.split(',') {
            let (first, last) = item.split_once("..").unwrap_or((item, item));
            let range = size(first.trim())?..=size(last.trim_start_matches('=').trim())?;
            if range.is_empty() {
                return Err(Error::invalid(format!("the range {item} runs backwards")).into());
            }
            sizes.extend(range.take(MAX_SIZES + 1));
            if sizes.len() > MAX_SIZES {
                return Err(
                    Error::invalid(format!("there can be at most {MAX_SIZES} sizes")).into()
                );
            }
        }
        Ok(Self(sizes))
    }
}
