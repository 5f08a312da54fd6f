//! A counter's logic, chosen and judged, and ready to be written.

use std::collections::BTreeMap;

use dat_logic::{Logic, Role};
use dat_measure::Measurement;
use dat_model::Word;

use crate::cases::Cases;
use crate::choose::HalfMask;
use crate::facts::Length;
use crate::fifo::Fifo;
use crate::printer::Printer;
use crate::register::Register;
use crate::request::Request;
use crate::verdict::Verdict;

/// A counter compiled for one target, by [`Emitter::design`](crate::Emitter::design).
pub struct Design {
    pub(crate) request: Request,
    pub(crate) backend: &'static Backend,
    pub(crate) start: Word,
    /// Only for a counter that stops there.
    pub(crate) last: Option<Word>,
    /// Those asked for, and always the step.
    pub(crate) functions: BTreeMap<Role, Logic>,
    /// Only for hardware whose step takes more than the word.
    pub(crate) register: Option<Register>,
    pub(crate) fifo: Option<Fifo>,
    pub(crate) length: Length,
    pub(crate) half_mask: HalfMask,
    pub(crate) cases: Option<Cases>,
    pub(crate) tree_name: Option<String>,
    pub(crate) stored_nodes: Option<usize>,
    pub(crate) figures: Measurement,
    pub(crate) verdicts: Vec<Verdict>,
}

/// What a language tells the rest of the crate about itself.
pub(crate) struct Backend {
    /// As the option `to` has it.
    pub(crate) name: &'static str,
    /// As a sentence has it.
    pub(crate) title: &'static str,
    pub(crate) extensions: &'static [&'static str],
    pub(crate) is_hardware: bool,
    pub(crate) has_accessors: bool,
    pub(crate) has_fifo: bool,
    /// Why the code cannot carry the name that was asked for, which is an identifier.
    pub(crate) name_problem: fn(&Request) -> Option<&'static str>,
    /// What begins a comment.
    pub(crate) comment: &'static str,
    /// Prints all that follows the header.
    pub(crate) print: fn(&mut Printer, &Design),
}

impl Design {
    pub(crate) fn bits(&self) -> usize {
        self.start.bits()
    }

    /// What a register takes on at a clock edge.
    pub(crate) fn step(&self) -> &Logic {
        self.register.as_ref().map_or(&self.functions[&Role::Next], |register| &register.step)
    }

    /// The width of the rank that is kept beside the code, if one is.
    pub(crate) fn shadow_bits(&self) -> Option<usize> {
        self.register.as_ref()?.rank_bits
    }

    /// The length, if it is known without the clock and has at most so many `bits`.
    pub(crate) fn length(&self, bits: u32) -> Option<u64> {
        let Length::Of(length) = &self.length else { return None };
        u64::try_from(length).ok().filter(|length| length.ilog2() < bits)
    }

    /// The figures in the header comment.
    pub fn figures(&self) -> &Measurement {
        &self.figures
    }

    /// The bits that differ between each word and the one half a cycle on, if known to be always the same.
    pub fn half_mask(&self) -> Option<&Word> {
        if let HalfMask::Is(mask) = &self.half_mask { Some(mask) } else { None }
    }

    /// What a public function gives, for its comment.
    pub(crate) fn purpose(&self, role: Role) -> String {
        let purpose = match role {
            Role::Next if self.request.recover => {
                "The next word, or the first from a word outside the cycle."
            }
            Role::Next => "The next word.",
            Role::Previous => "The word before. It is unspecified for a word outside the cycle.",
            Role::Rank => {
                "The steps from the first word to this one. It is unspecified outside the cycle."
            }
            Role::Unrank => {
                "The word at a step. It is unspecified unless the step is below the length."
            }
            Role::Valid => "Whether the word is in the cycle.",
        };
        match role {
            Role::Next if self.request.saturate => format!("{purpose} The last word stays."),
            Role::Previous if self.request.saturate => format!("{purpose} The first word stays."),
            _ => purpose.to_owned(),
        }
    }

    /// The named words of the file, each with what it is.
    pub(crate) fn constants(&self) -> impl Iterator<Item = (&'static str, &'static str, &Word)> {
        let constants = [
            ("START", "The first word.", Some(&self.start)),
            ("LAST", "The last word, at which the counter stops.", self.last.as_ref()),
            ("HALF_MASK", "Inverting these bits moves a word half a cycle on.", self.half_mask()),
        ];
        constants.into_iter().filter_map(|(name, about, word)| Some((name, about, word?)))
    }
}
