//! A counter, a list of words or a design, and where it came from.

use std::path::PathBuf;
use std::sync::Arc;

use dat_circuit::Design;
use dat_model::{Limits, Result, SharedCounter};
use dat_optimize::{Objective, cheapest_tree};
use dat_reader::ListOptions;
use dat_words::WordList;

/// A counter, a list of words or a design, and how it was understood.
pub struct Source {
    pub(crate) content: Content,
    pub(crate) notes: Vec<String>,
    pub(crate) files: Vec<(PathBuf, bool)>,
}

pub(crate) enum Content {
    Counter(SharedCounter),
    List(WordList),
    Design(Box<Design>),
}

impl Source {
    /// The words, if this is a list. They need not be distinct.
    pub fn list(&self) -> Option<&WordList> {
        if let Content::List(list) = &self.content { Some(list) } else { None }
    }

    pub(crate) fn is_counter(&self) -> bool {
        matches!(self.content, Content::Counter(_))
    }

    /// The logic, if this is a design.
    #[doc(hidden)]
    pub fn design(&self) -> Option<&Design> {
        if let Content::Design(design) = &self.content { Some(design) } else { None }
    }

    /// The counter. For a list that is its cheapest tree, whose last word steps to the first.
    ///
    /// A design has none if one of its words has two successors.
    pub fn counter(&self, limits: &Limits) -> Result<SharedCounter> {
        match &self.content {
            Content::Counter(counter) => Ok(counter.clone()),
            Content::Design(design) => design.counter(limits),
            Content::List(list) => {
                Ok(Arc::new(cheapest_tree(list, Objective::Average, limits)?.tree))
            }
        }
    }

    /// Sentences for the user on how lists and designs were read.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The width of a word.
    pub fn bits(&self) -> usize {
        match &self.content {
            Content::Counter(counter) => counter.bits(),
            Content::List(list) => list.bits(),
            Content::Design(design) => design.bits(),
        }
    }

    /// The files that were read, `-` being standard input, and whether each holds a saved tree.
    #[doc(hidden)]
    pub fn files(&self) -> &[(PathBuf, bool)] {
        &self.files
    }
}

impl From<SharedCounter> for Source {
    fn from(counter: SharedCounter) -> Self {
        Self { content: Content::Counter(counter), notes: Vec::new(), files: Vec::new() }
    }
}

impl From<WordList> for Source {
    fn from(list: WordList) -> Self {
        Self { content: Content::List(list), notes: Vec::new(), files: Vec::new() }
    }
}

/// The ways to open a [`Source`], with errors that keep their data.
#[doc(hidden)]
pub struct Opener<'a> {
    pub(crate) options: &'a ListOptions,
    pub(crate) limits: &'a Limits,
}

impl<'a> Opener<'a> {
    pub fn new(options: &'a ListOptions, limits: &'a Limits) -> Self {
        Self { options, limits }
    }
}
