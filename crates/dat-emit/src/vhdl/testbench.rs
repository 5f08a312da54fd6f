//! An entity that checks the VHDL entities.

use dat_logic::Role;

use super::logic::{IEEE, bit_string, vector};
use super::package::step_name;
use crate::cases::Cases;
use crate::design::Design;
use crate::hardware::{self, modules, ports};
use crate::moves::Moves;
use crate::printer::Printer;

pub(super) fn print(out: &mut Printer, design: &Design, cases: &Cases) {
    let name = &design.request.name;
    out.comment("The testbench reports PASS, or FAIL with the severity failure.");
    out.comment(&cases.summary());
    out.comment("pragma translate_off");
    out.text(&format!("{IEEE}\nuse work.{name}_pkg.all;\n\nentity {name}_tb is\nend entity;\n"));
    out.block(format_args!("architecture test of {name}_tb is"), "begin", |out| {
        let down = if design.request.up_down { ", down" } else { "" };
        out.line(format_args!("signal clk, rst, en{down} : std_logic := '0';"));
        out.line(format_args!("signal state : {};", vector(hardware::state(design).1)));
        for (role, function) in modules(design) {
            let (role, takes, gives) =
                (role.name(), vector(function.inputs()[0]), vector(function.output()));
            out.text(&format!(
                "signal {role}_in : {takes} := (others => '0');\nsignal {role}_out : {gives};"
            ));
        }
    });
    out.indented(|out| {
        out.statement(format_args!("dut : entity work.{name} port map ({});", port_map(design)));
        for (role, _) in modules(design) {
            let ([input, output], bit, role) = (ports(role), if role == Role::Valid { "(0)" } else { "" }, role.name());
            out.statement(format_args!(
                "{role}_dut : entity work.{name}_{role} port map ({input} => {role}_in, {output} => {role}_out{bit});"
            ));
        }
        out.blank();
        out.block("process", "begin", |out| procedures(out, design));
        out.indented(|out| stimulus(out, design, cases));
        out.line("end process;");
    });
    out.line("end architecture;");
    out.comment("pragma translate_on");
}

fn port_map(design: &Design) -> String {
    let (request, bits, top) = (&design.request, design.bits(), hardware::state(design).1 - 1);
    let reset = if request.reset_low { "rst_n => not rst" } else { "rst => rst" };
    let down = if request.up_down { " down => down," } else { "" };
    let outputs = match request.shadow {
        true => format!("q => state({} downto 0), rank => state({top} downto {bits})", bits - 1),
        false => "q => state".to_owned(),
    };
    format!("clk => clk, {reset}, en => en,{down} {outputs}")
}

fn procedures(out: &mut Printer, design: &Design) {
    let (name, state) = (&design.request.name, hardware::state(design).0);
    let early =
        if design.request.async_reset { "expected when reset = '1' else state" } else { "state" };
    out.text(&format!(
        r#"
        procedure check(what : string; found, expected : std_logic_vector) is
        begin
            assert found = expected
                report "FAIL {name}: " & what & " is " & to_string(found) & ", not " & to_string(expected)
                severity failure;
        end procedure;

        -- One clock period. The state must be `early` until the rising edge, and `expected` after it.
        procedure tick(reset, enable : std_logic; expected : std_logic_vector) is
            variable early : std_logic_vector(state'range);
        begin
            early := {early};
            rst <= reset;
            en <= enable;
            wait for 1 ns;
            check("{state}", state, early);
            clk <= '1';
            wait for 1 ns;
            check("{state}", state, expected);
            clk <= '0';
            wait for 1 ns;
            check("{state}", state, expected);
        end procedure;

        -- One step, then a period without en.
        procedure step(expected : std_logic_vector) is
        begin
            tick('0', '1', expected);
            tick('0', '0', expected);
        end procedure;"#
    ));
    for role in modules(design).map(|(role, _)| role.name()) {
        out.text(&format!(
            r#"

            procedure check_{role}(argument, expected : std_logic_vector) is
            begin
                {role}_in <= argument;
                wait for 1 ns;
                check("{role} of " & to_string(argument), {role}_out, expected);
            end procedure;"#
        ));
    }
}

fn stimulus(out: &mut Printer, design: &Design, cases: &Cases) {
    let (name, bits, moves) = (&design.request.name, design.bits(), Moves::new(design, cases));
    out.comment("A reset, a step, and a reset that must win over en.");
    for (reset, enable, state) in moves.opening() {
        out.line(format_args!("tick('{reset}', '{enable}', {});", bit_string(state)));
    }
    for (turn, state) in moves.turns() {
        turn.into_iter().for_each(|down| out.line(format_args!("down <= '{down}';")));
        out.line(format_args!("step({});", bit_string(state)));
    }
    for probe in &moves.probes {
        let mut inputs = vec![bit_string(&probe.from.field(0..bits))];
        inputs.extend(
            design.shadow_bits().map(|more| bit_string(&probe.from.field(bits..bits + more))),
        );
        inputs.extend(design.request.up_down.then(|| format!("'{}'", u8::from(probe.is_down))));
        let (step, inputs, to) = (step_name(design), inputs.join(", "), bit_string(&probe.to));
        out.statement(format_args!("check(\"next\", {step}({inputs}), {to});"));
    }
    hardware::checks(out, design, cases, bit_string);
    out.text(&format!("report \"PASS {name}\";\nwait;"));
}
