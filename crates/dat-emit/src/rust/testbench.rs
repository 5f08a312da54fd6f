//! Unit tests for the Rust functions.

use super::{Rust, port_literal, port_type};
use crate::cases::Cases;
use crate::printer::Printer;

pub(super) fn print(out: &mut Printer, rust: &Rust, cases: &Cases) {
    let Rust { name, prefix, .. } = rust;
    out.comment("Run the testbench with `cargo test`, or compile this file with `rustc --test`.");
    out.comment(&cases.summary());
    out.text("#[cfg(test)]\n#[rustfmt::skip]");
    out.block("mod tests {", "}", |out| {
        out.text(&format!(
            "#[test]\nfn starts_right() {{\n    assert_eq!(super::{prefix}_START, NEXT[0].0);\n}}"
        ));
        for entry in &rust.plan.entries {
            let (role, table) = (entry.role.name(), entry.role.name().to_uppercase());
            let (takes, gives) = (port_type(entry.takes), port_type(entry.gives));
            out.blank();
            out.block(format_args!("static {table}: &[({takes}, {gives})] = &["), "];", |out| {
                for (argument, answer) in &cases.answers[&entry.role] {
                    let pair =
                        [port_literal(argument, entry.takes), port_literal(answer, entry.gives)];
                    out.list("(", pair, "),");
                }
            });
            out.text(&format!(
                r#"

                #[test]
                fn {role}_is_right() {{
                    for (index, (argument, answer)) in {table}.iter().enumerate() {{
                        assert_eq!(super::{name}_{role}(*argument), *answer, "{table}[{{index}}]");
                    }}
                }}"#
            ));
        }
    });
}
