//! An error, with what it says also as data.

use std::fmt::{self, Display};
use std::ops::Range;

use crate::{Error, ErrorKind, Limit};

/// An [`Error`] with its place, the values that disagree and the way out, each as data.
///
/// `?` converts both ways. The message is the error's own, and loses nothing by that.
///
/// ```
/// use dat_core::{Diagnostic, Word};
///
/// let narrow = Diagnostic::from(Word::zeros(3).expect_bits(8).unwrap_err());
/// assert_eq!((narrow.expected(), narrow.actual()), (Some("8"), Some("3")));
/// ```
#[derive(Debug)]
pub struct Diagnostic(Box<Parts>);

#[derive(Debug)]
struct Parts {
    error: Error,
    file: Option<String>,
    line: Option<usize>,
    span: Option<Range<usize>>,
    expected: Option<String>,
    actual: Option<String>,
    hint: Option<String>,
    /// The options that the hint offers, by name.
    offers: Vec<&'static str>,
    is_logic: bool,
}

impl Diagnostic {
    /// The error, to match on.
    pub fn error(&self) -> &Error {
        &self.0.error
    }

    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.0.error.kind()
    }

    /// The limit that was reached, if that is what happened.
    pub fn limit(&self) -> Option<Limit> {
        self.0.error.limit()
    }

    /// The file at fault. If there is one, [`line`](Self::line) and [`span`](Self::span) are in it.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The line at fault, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }

    /// The bytes at fault in the expression, or in the file's text as UTF-8.
    pub fn span(&self) -> Option<Range<usize>> {
        self.0.span.clone()
    }

    /// What should have been there.
    pub fn expected(&self) -> Option<&str> {
        self.0.expected.as_deref()
    }

    /// What was there.
    pub fn actual(&self) -> Option<&str> {
        self.0.actual.as_deref()
    }

    /// The way out. [`Setting::all_in`](crate::Setting::all_in) gives the options that it names.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// The same, with `place` in front of its message.
    #[must_use]
    pub fn at(self, place: impl Display) -> Self {
        self.map(|error| error.at(place))
    }
}

/// For the `dat` crates, which make the errors. None of these changes the message.
#[doc(hidden)]
impl Diagnostic {
    #[must_use]
    pub fn map(mut self, change: impl FnOnce(Error) -> Error) -> Self {
        self.0.error = change(self.0.error);
        self
    }

    /// The innermost file stays.
    #[must_use]
    pub fn with_file(mut self, file: impl Display) -> Self {
        self.0.file.get_or_insert_with(|| file.to_string());
        self
    }

    #[must_use]
    pub fn with_line(mut self, line: usize) -> Self {
        self.0.line = Some(line);
        self
    }

    #[must_use]
    pub fn with_span(mut self, span: Range<usize>) -> Self {
        self.0.span = Some(span);
        self
    }

    #[must_use]
    pub fn with_values(mut self, expected: impl Display, actual: impl Display) -> Self {
        (self.0.expected, self.0.actual) = (Some(expected.to_string()), Some(actual.to_string()));
        self
    }

    #[must_use]
    pub fn with_hint(mut self, hint: impl Display) -> Self {
        self.0.hint = Some(hint.to_string());
        self
    }

    /// Records that the hint offers the option called `name`.
    #[must_use]
    pub fn with_offer(mut self, name: &'static str) -> Self {
        self.0.offers.push(name);
        self
    }

    /// The message, and after that of a limit the way to raise it.
    pub fn with_remedy(&self) -> String {
        let said = self.to_string();
        match self.hint().filter(|hint| self.limit().is_some() && !said.contains(hint)) {
            Some(hint) => format!("{said}; {hint}"),
            None => said,
        }
    }

    pub fn offers(&self) -> &[&'static str] {
        &self.0.offers
    }

    /// Marks the reader's refusal of Verilog or VHDL that is more than a table.
    #[must_use]
    pub fn into_logic(mut self) -> Self {
        self.0.is_logic = true;
        self
    }

    /// Whether the file is a design, which only a synthesiser can read.
    pub fn is_logic(&self) -> bool {
        self.0.is_logic
    }
}

impl From<Error> for Diagnostic {
    fn from(error: Error) -> Self {
        let mut innermost = &error;
        while let Error::At { error, .. } = innermost {
            innermost = error;
        }
        let (expected, actual) = match innermost {
            Error::WrongWidth { expected, actual } => {
                (Some(expected.to_string()), Some(actual.to_string()))
            }
            _ => (None, None),
        };
        let hint = error.limit().and_then(option_for).map(|name| format!("`{name}=…` raises it"));
        let (file, line, span, offers, is_logic) = Default::default();
        Self(Box::new(Parts { error, file, line, span, expected, actual, hint, offers, is_logic }))
    }
}

fn option_for(limit: Limit) -> Option<&'static str> {
    match limit {
        Limit::Nodes(_) => Some("max_nodes"),
        Limit::Rules(_) => Some("max_rules"),
        Limit::Work(_) => Some("max_work"),
        Limit::Words(_) => Some("max_words"),
        Limit::Time(_) | Limit::Forecast(_) => Some("timeout"),
        _ => None,
    }
}

impl From<Limit> for Diagnostic {
    fn from(limit: Limit) -> Self {
        Error::from(limit).into()
    }
}

impl From<std::io::Error> for Diagnostic {
    fn from(error: std::io::Error) -> Self {
        Error::from(error).into()
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        diagnostic.0.error
    }
}

impl Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.error.fmt(f)
    }
}

impl std::error::Error for Diagnostic {}
