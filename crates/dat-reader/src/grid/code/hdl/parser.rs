//! The statements that may stand around a table, in Verilog and VHDL. Any other is kept unread.

use super::outline::{Guard, Outline, Process};
use crate::grid::code::language::Language;
use crate::grid::code::tokens::{Code, is_name, length_until};
use crate::keywords::{
    HDL_CLOSERS, HDL_REMARKS, HDL_SETTINGS, VERILOG_DECLARATIONS, VHDL_DECLARATIONS, is_among,
};

/// No table stands deeper.
const MAX_DEPTH: usize = 64;

pub(super) struct Parser<'c, 'a> {
    pub(super) code: &'c Code<'a>,
    pub(super) outline: Outline<'a>,
    pub(super) rest: &'c [&'a str],
    pub(super) is_vhdl: bool,
    pub(super) guards: Vec<Guard<'a>>,
    pub(super) process: Option<Process>,
    depth: usize,
}

pub(super) fn outline<'a>(code: &Code<'a>) -> Outline<'a> {
    let (outline, guards, process, depth) = Default::default();
    let (rest, is_vhdl) = (&code.tokens[..], code.language == Language::Vhdl);
    let mut parser = Parser { code, outline, rest, is_vhdl, guards, process, depth };
    while !parser.rest.is_empty() {
        match parser.peek() {
            "endmodule" | "endpackage" | "end" | "`endif" if !is_vhdl => parser.close(),
            word if is_among(word, "end") => parser.close(),
            _ => parser.statement(),
        }
    }
    parser.outline
}

impl<'c, 'a> Parser<'c, 'a> {
    pub(super) fn peek(&self) -> &'a str {
        self.code.at(self.at())
    }

    pub(super) fn at(&self) -> usize {
        self.code.tokens.len() - self.rest.len()
    }

    pub(super) fn take(&mut self, count: usize) -> &'c [&'a str] {
        let taken;
        (taken, self.rest) = self.rest.split_at(count.min(self.rest.len()));
        taken
    }

    pub(super) fn eat(&mut self, words: &str) -> bool {
        is_among(self.peek(), words) && !self.take(1).is_empty()
    }

    /// The tokens before the first of `ends` outside all brackets, which is passed over.
    pub(super) fn until(&mut self, ends: &str) -> &'c [&'a str] {
        let taken = self.take(length_until(self.rest, |at| is_among(self.rest[at], ends)));
        // Whatever has run on past the end of a statement was not understood.
        if taken.contains(&";") && (ends != ")" || self.rest.is_empty()) {
            self.outline.others.push(taken.to_vec());
        }
        self.take(1);
        taken
    }

    /// The inside of the parentheses that come next, if they do.
    pub(super) fn group(&mut self) -> &'c [&'a str] {
        if self.peek() == "(" { self.until(")").get(1..).unwrap_or_default() } else { &[] }
    }

    /// Passes a closing keyword and its label.
    fn close(&mut self) {
        if self.is_vhdl {
            self.until(";");
        } else {
            self.take(if self.rest.get(1) == Some(&":") { 3 } else { 1 });
        }
    }

    fn statement(&mut self) {
        let (all, place, at) = (self.rest, self.peek(), self.at());
        self.depth += 1;
        self.take(1);
        match (&*place.to_ascii_lowercase(), self.is_vhdl) {
            _ if self.depth > MAX_DEPTH => {
                self.outline.others.push(all.to_vec());
                self.rest = &[];
            }
            (";" | "null" | "```", _) | ("begin", true) => {}
            (_, true) if self.eat(":") => self.statement(),
            ("unique" | "priority" | "assign", false) => self.statement(),
            ("(", false) if self.peek() == "*" => {
                self.rest = all;
                self.group();
                self.statement();
            }
            ("begin", false) => {
                self.rest = all;
                self.close();
                self.block();
                self.close();
            }
            ("if", _) => self.branch(place),
            ("case" | "casez" | "casex", _) => {
                let selector = if self.is_vhdl { self.until("is") } else { self.group() };
                self.case(place, selector);
            }
            // An excerpt may have the arms alone.
            ("when", true) => {
                self.rest = all;
                self.case(place, &[]);
            }
            ("always" | "always_ff" | "always_comb", false) => {
                let events = if self.eat("@") && !self.eat("*") { self.group() } else { &[] };
                let edges = events.windows(2).filter(|pair| is_among(pair[0], "posedge negedge"));
                let edges = edges.map(|pair| Guard::Edge(pair[1]));
                self.within(Some(Process::Block(at)), edges, Self::statement);
            }
            ("initial", false) => self.within(Some(Process::Initial), None, Self::statement),
            ("process", true) | ("function", _) => {
                if self.routine_head(place) {
                    self.within(Some(Process::Block(at)), None, Self::block);
                    self.close();
                }
            }
            ("`ifndef", false) if matches!(all, [_, name, "`define", same, ..] if name == same) => {
                self.take(1);
            }
            (word, false) if is_among(word, HDL_SETTINGS) => {
                self.take((at..).take_while(|&at| !self.code.ends_line(at)).count());
            }
            (word, _) if is_among(word, HDL_REMARKS) && !is_among(self.peek(), "= <= [") => {
                self.until(";");
            }
            ("module" | "package" | "entity" | "architecture" | "generic" | "port", _)
                if self.is_vhdl || is_among(place, "module package") =>
            {
                self.unit_head(place)
            }
            (word, _) => {
                self.rest = all;
                let tokens = self.until(";");
                let is_typed = matches!(tokens, [_, name, ..] if is_name(name))
                    && self.outline.widths.contains_key(place);
                let keywords = if self.is_vhdl { VHDL_DECLARATIONS } else { VERILOG_DECLARATIONS };
                if is_among(word, keywords) || is_typed && !self.is_vhdl {
                    self.declare(tokens);
                } else if self.assignment(tokens).is_none()
                    // Prose may follow the code.
                    && all.iter().any(|token| is_among(token, "; = <= `include"))
                {
                    self.outline.others.push(tokens.to_vec());
                }
            }
        }
        self.depth -= 1;
    }

    fn block(&mut self) {
        while !self.rest.is_empty() && !is_among(self.peek(), HDL_CLOSERS) {
            self.statement();
        }
    }

    /// What a condition or a label governs: one statement in Verilog, and several in VHDL.
    fn body(&mut self) {
        if self.is_vhdl { self.block() } else { self.statement() }
    }

    pub(super) fn within(
        &mut self,
        process: Option<Process>,
        guards: impl IntoIterator<Item = Guard<'a>>,
        parse: impl FnOnce(&mut Self),
    ) {
        let (outer, depth) = (self.process, self.guards.len());
        self.process = process.or(outer).or(Some(Process::Lone(self.at())));
        self.guards.extend(guards);
        parse(self);
        self.guards.truncate(depth);
        self.process = outer;
    }

    fn branch(&mut self, place: &'a str) {
        let condition = if self.is_vhdl { self.until("then") } else { self.group() };
        let guard = self.guard(condition).unwrap_or(Guard::Other(place));
        let otherwise = match guard {
            Guard::Level(signal, level) => Guard::Level(signal, !level),
            _ => Guard::Other(place),
        };
        self.within(None, None, |parser| {
            parser.within(None, [guard], Self::body);
            let next = parser.peek();
            if parser.depth < MAX_DEPTH && parser.eat("elsif") {
                parser.depth += 1;
                parser.within(None, [otherwise], |parser| parser.branch(next));
                parser.depth -= 1;
                return;
            } else if parser.eat("else") {
                parser.within(None, [otherwise], Self::body);
            }
            if parser.is_vhdl {
                parser.close();
            }
        });
    }

    fn case(&mut self, place: &'a str, selector: &[&'a str]) {
        let mut arms = Vec::new();
        self.within(None, None, |parser| {
            while parser.eat("when")
                || !(parser.is_vhdl
                    || is_among(parser.peek(), HDL_CLOSERS)
                    || parser.rest.is_empty())
            {
                let first = parser.peek();
                let labels = match first {
                    "default" => parser.take(if parser.rest.get(1) == Some(&":") { 2 } else { 1 }),
                    _ => parser.until(": =>"),
                };
                let marks = if parser.is_vhdl { "| ( )" } else { ", : ( )" };
                let labels =
                    labels.iter().copied().filter(|token| !is_among(token, marks)).collect();
                let start = parser.outline.assignments.len();
                parser.within(None, [Guard::Other(first)], Self::body);
                arms.push((labels, start..parser.outline.assignments.len()));
            }
        });
        self.push_case("the case", place, selector, arms);
        self.close();
    }
}
