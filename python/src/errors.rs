//! From the library's errors to the package's exceptions.

use std::any::Any;

use dat_counters::{Error, ErrorKind, Setting, model};
use pyo3::prelude::*;
use pyo3::types::PyDict;

/// Turns a library's result into Python's.
pub(crate) trait OrRaise<T> {
    fn or_raise(self) -> PyResult<T>;
}

impl<T, E: Into<Error>> OrRaise<T> for Result<T, E> {
    fn or_raise(self) -> PyResult<T> {
        self.map_err(|error| exception(&error.into()))
    }
}

pub(crate) fn invalid(message: impl Into<String>) -> PyErr {
    exception(&model::Error::invalid(message).into())
}

/// A panic is a fault of ours, but it must not end the user's interpreter.
pub(crate) fn internal(panic: &(dyn Any + Send)) -> PyErr {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let text = text.or_else(|| panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
    Python::attach(|py| raise("Error", format!("a fault in dat itself: {text}"), &PyDict::new(py)))
}

/// A library's message, with its options as keyword arguments.
pub(crate) fn with_keywords(message: &str) -> String {
    Setting::respell(message, |Setting { option, value, .. }| match value {
        "true" => format!("{option}=True"),
        "…" => format!("{option}="),
        _ if value.parse::<u64>().is_ok() || value.chars().all(char::is_uppercase) => {
            format!("{option}={value}")
        }
        _ => format!("{option}={:?}", value.trim_matches(['"', '\''])),
    })
}

fn exception(error: &Error) -> PyErr {
    exception_with(error, None)
}

pub(crate) fn exception_with(error: &Error, remark: Option<String>) -> PyErr {
    let class = match error.kind() {
        ErrorKind::No => "NoError",
        ErrorKind::Limit(_) => "LimitError",
        ErrorKind::Io(_) => "FileError",
        _ => "InvalidError",
    };
    let said = error.with_remedy();
    let said = remark.into_iter().fold(said, |said, remark| format!("{said}; {remark}"));
    Python::attach(|py| {
        let data = PyDict::new(py);
        let fill = || {
            data.set_item("file", error.file())?;
            data.set_item("line", error.line())?;
            data.set_item("span", error.span().map(|span| (span.start, span.end)))?;
            data.set_item("expected", error.expected())?;
            data.set_item("actual", error.actual())?;
            data.set_item("hint", error.hint().map(with_keywords))
        };
        fill().map_or_else(|failure| failure, |()| raise(class, with_keywords(&said), &data))
    })
}

fn raise(class: &str, message: String, data: &Bound<'_, PyDict>) -> PyErr {
    let make = || {
        let error = data.py().import("dat._errors")?.getattr(class)?.call1((message,))?;
        error.getattr("__dict__")?.call_method1("update", (data,))?;
        Ok(PyErr::from_value(error))
    };
    make().unwrap_or_else(|failure| failure)
}
