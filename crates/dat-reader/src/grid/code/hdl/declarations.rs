//! Declarations, which give signals their widths and their initial values.

use super::outline::Process;
use super::parser::Parser;
use crate::grid::code::shape::{bracketed, number, vhdl_range};
use crate::grid::code::tokens::{closer, is_name, length_until};
use crate::keywords::{CONSTANTS, ONE_BIT, is_among};

impl<'a> Parser<'_, 'a> {
    /// The rest of the head of a module, an entity or the like.
    pub(super) fn unit_head(&mut self, keyword: &'a str) {
        // Beside a module with ports, one without any is its testbench.
        let has_ports = |head: &[&str]| matches!(head, ["module", _, "(" | "#"]);
        if keyword == "module"
            && self.rest.get(1) == Some(&";")
            && self.code.tokens.windows(3).any(has_ports)
        {
            self.take(self.rest.iter().take_while(|&&token| token != "endmodule").count());
            return;
        } else if is_among(keyword, "module entity") {
            self.outline.unit.get_or_insert(keyword);
        }
        if is_among(keyword, "generic") {
            self.group();
        } else if is_among(keyword, "port") {
            self.ports();
        } else if self.is_vhdl {
            self.until("is");
        } else {
            self.take(1);
            if self.eat("#") {
                self.group();
            }
            self.ports();
        }
    }

    /// The rest of the head of a process or function. False if it has no body.
    pub(super) fn routine_head(&mut self, keyword: &'a str) -> bool {
        if is_among(keyword, "process") {
            self.group();
            self.eat("is");
            return true;
        }
        let ends = |at: usize| {
            is_among(self.rest[at], ";")
                || self.rest.get(at + 1).is_some_and(|next| is_among(next, "( ; return"))
        };
        let head = self.take(length_until(self.rest, ends) + 1);
        self.outline.functions.extend(head.last());
        self.declare(head);
        self.ports();
        self.until("; is");
        !self.is_vhdl || self.code.at(self.at() - 1) != ";"
    }

    fn ports(&mut self) {
        self.group().split(|&token| token == ";").for_each(|ports| self.declare(ports));
    }

    pub(super) fn declare(&mut self, mut tokens: &[&'a str]) {
        let kind = tokens.first().copied().unwrap_or_default();
        let (mut width, mut is_signed) = (None, false);
        while !tokens.is_empty() {
            let length = length_until(tokens, |at| tokens[at] == "," && !self.is_vhdl);
            let part = &tokens[..length];
            tokens = tokens.get(length + 1..).unwrap_or_default();
            let (head, value) = part.split_at(length_until(part, |at| is_among(part[at], "= :=")));
            let (names, kinds) = self.names_and_type(head);
            if !kinds.is_empty() {
                width = self.width(kinds);
                is_signed = kinds.iter().any(|kind| is_among(kind, "signed"));
            }
            for &name in names.iter().filter(|name| is_name(name)) {
                if let Some(width) = width {
                    let known = self.outline.widths.entry(self.code.key(name)).or_insert(width);
                    *known = if *known == width { width } else { 0 };
                }
                self.outline.signed.extend(is_signed.then(|| self.code.key(name)));
                // The constants that are numbers are known already.
                if !is_among(kind, CONSTANTS) || value.contains(&",") {
                    self.outline.constants.extend(is_among(kind, CONSTANTS).then_some(name));
                    let process = (kind != "wire").then_some(Process::Initial);
                    let assignment = [&[name], value].concat();
                    self.within(process, None, |parser| _ = parser.assignment(&assignment));
                }
            }
        }
    }

    fn names_and_type<'t>(&self, head: &'t [&'a str]) -> (&'t [&'a str], &'t [&'a str]) {
        if self.is_vhdl {
            let (names, kinds) = head.split_at(length_until(head, |at| is_among(head[at], ": is")));
            let has_keyword = names.get(1).is_some_and(|second| is_name(second));
            return (&names[has_keyword.into()..], kinds);
        }
        // The name is the last outside all brackets.
        let (mut name, mut at) = (0, 0);
        while at < head.len() {
            name = if is_name(head[at]) { at } else { name };
            at += closer(&head[at..]) + 1;
        }
        (head.get(name..=name).unwrap_or_default(), &head[..name])
    }

    /// The bits of the type that `kinds` spell, or of its items. `None` if the type does not say.
    fn width(&self, kinds: &[&'a str]) -> Option<u64> {
        let range = if self.is_vhdl { ["(", ")"] } else { ["[", "]"] };
        if let Some(open) = kinds.iter().rposition(|&token| token == range[0]) {
            let inside = kinds[open + 1..].split(|&token| token == range[1]).next()?;
            let length = match self.is_vhdl {
                true => vhdl_range(self.code, inside).and_then(|shape| shape.length),
                false => bracketed(self.code, inside).length,
            };
            let is_array = kinds.iter().any(|kind| is_among(kind, "array"));
            return (!is_array).then_some(length.unwrap_or(0));
        }
        // VHDL's `integer range 0 to 7` has the bits of its larger end.
        if self.is_vhdl
            && let Some(at) = kinds.iter().position(|kind| is_among(kind, "to downto"))
        {
            let from = kinds.iter().position(|kind| is_among(kind, "range"))?;
            let left = number(self.code, kinds.get(from + 1..at)?)?;
            let right = number(self.code, &kinds[at + 1..])?;
            return Some(u64::from(left.max(right).max(1).ilog2()) + 1);
        }
        match *kinds.last()? {
            bit if is_among(bit, ONE_BIT) => Some(1),
            "integer" | "int" if !self.is_vhdl => Some(32),
            named => self.outline.widths.get(&self.code.key(named)).copied(),
        }
    }
}
