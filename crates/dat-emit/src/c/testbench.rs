//! A `main` that checks the C functions.

use dat_logic::Role;
use dat_model::Word;

use super::{C, integer};
use crate::cases::Cases;
use crate::plan::{Entry, Port};
use crate::printer::{Printer, commas};
use crate::software::byte_literals;

pub(super) fn print(out: &mut Printer, c: &C, cases: &Cases) {
    let (C { name, prefix, .. }, count) = (c, cases.answers[&Role::Next].len());
    out.comment(
        "The testbench needs a hosted C library. It prints PASS, or FAIL and exits with 1.",
    );
    out.comment(&cases.summary());
    out.text("\n\n#include <stdio.h>\n#include <string.h>");
    if let Port::Bytes(_) = c.plan.word {
        out.text(&format!("\n\nstatic uint8_t stored[{prefix}_BYTES] = {prefix}_START;"));
    }
    if c.has_accessors {
        accessors(out);
    }
    for entry in &c.plan.entries {
        out.blank();
        table(out, c, entry, cases);
        out.blank();
        out.line(format_args!("static int right_{}(unsigned i)", entry.role.name()));
        out.block("{", "}", |out| check(out, c, entry));
    }
    out.text("\n\nint main(void)");
    out.block("{", "}", |out| {
        let mut fail_if = |condition: &str, report: &str| {
            out.text(&format!("{condition} {{\n    printf({report});\n    return 1;\n}}"));
        };
        let is_wrong = match c.plan.word {
            Port::Bytes(_) => {
                "if (memcmp(stored, cases_of_next[0].argument, sizeof stored) != 0)".to_owned()
            }
            _ => format!("if (cases_of_next[0].argument != {prefix}_START)"),
        };
        fail_if(&is_wrong, &format!(r#""FAIL {name}: wrong start word\n""#));
        for entry in &c.plan.entries {
            let (role, count) = (entry.role.name(), cases.answers[&entry.role].len());
            let condition = format!("for (unsigned i = 0; i < {count}; i++) if (!right_{role}(i))");
            let report = format!(r#""FAIL {name}: wrong answer in cases_of_{role}[%u]\n", i"#);
            fail_if(&condition, &report);
        }
        out.text(&format!("puts(\"PASS {name}: {count} steps\");\nreturn 0;"));
    });
}

fn accessors(out: &mut Printer) {
    out.text(
        "
        static uint32_t reads, writes;

        int read_bit(uint32_t bit)
        {
            reads++;
            return (stored[bit / 8] >> bit % 8) & 1;
        }

        void write_bit(uint32_t bit, int value)
        {
            const unsigned mask = 1u << bit % 8;
            writes++;
            stored[bit / 8] = (uint8_t)(value ? stored[bit / 8] | mask : stored[bit / 8] & ~mask);
        }",
    );
}

fn table(out: &mut Printer, c: &C, entry: &Entry, cases: &Cases) {
    let counts_accesses = c.has_accessors && entry.role == Role::Next;
    let close = format!("}} cases_of_{}[] = {{", entry.role.name());
    out.block("static const struct {", &close, |out| {
        for (field, port) in [("argument", entry.takes), ("answer", entry.gives)] {
            out.line(match port {
                Port::Flag => format!("int {field};"),
                Port::Integer(bits) => format!("uint{bits}_t {field};"),
                Port::Bytes(bits) => format!("uint8_t {field}[{}];", bits.div_ceil(8)),
            });
        }
        if counts_accesses {
            out.line("uint32_t reads, writes;");
        }
    });
    let field = |word: &Word, port| match port {
        Port::Flag => word.to_string(),
        Port::Integer(bits) => integer(word, bits),
        Port::Bytes(_) => format!("{{{}}}", commas(byte_literals(word))),
    };
    out.indented(|out| {
        let mut steps = cases.all().filter(|_| counts_accesses);
        for (argument, answer) in &cases.answers[&entry.role] {
            let mut fields = vec![field(argument, entry.takes), field(answer, entry.gives)];
            if let Some(step) = steps.next() {
                fields.extend([step.reads.to_string(), step.writes.to_string()]);
            }
            out.list("{", fields, "},");
        }
    });
    out.line("};");
}

fn check(out: &mut Printer, c: &C, entry: &Entry) {
    let case = format!("cases_of_{}[i]", entry.role.name());
    let mut arguments = Vec::new();
    match entry.takes {
        Port::Bytes(_)
            if entry.role.is_step() || c.has_accessors && entry.parameter() == "word" =>
        {
            out.line(format_args!("memcpy(stored, {case}.argument, sizeof stored);"));
        }
        _ => arguments.push(format!("{case}.argument")),
    }
    let answer = if entry.answer() == "word" { "stored" } else { "rank" };
    match entry.gives {
        Port::Bytes(bits) if answer == "rank" => {
            out.line(format_args!("uint8_t rank[{}];", bits.div_ceil(8)));
            arguments.push(answer.to_owned());
        }
        Port::Bytes(_) if !c.has_accessors => arguments.push(answer.to_owned()),
        _ => {}
    }
    let call = format!("{}_{}({})", c.name, entry.role.name(), arguments.join(", "));
    if !matches!(entry.gives, Port::Bytes(_)) {
        return out.statement(format_args!("return {call} == {case}.answer;"));
    }
    let mut is_right = format!("memcmp({answer}, {case}.answer, sizeof {answer}) == 0");
    if c.has_accessors && entry.role == Role::Next {
        out.line("reads = writes = 0;");
        is_right += &format!(" && reads == {case}.reads && writes == {case}.writes");
    }
    out.line(format_args!("{call};"));
    out.statement(format_args!("return {is_right};"));
}
