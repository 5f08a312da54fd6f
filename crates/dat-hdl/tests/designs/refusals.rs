//! What cannot be modelled is refused by name, with its line.

use dat_hdl::Request;

use crate::read;

#[test]
#[ignore = "needs Yosys"]
fn what_one_clock_cannot_stand_for_is_refused() {
    let count = "always @(posedge clk) if (rst) q <= 0; else";
    let cases = [
        (format!("reg l; always @* if (a) l = b;\n{count} q <= q + l;"), "l is a latch", Some(2)),
        ("wire g = clk & a;\nalways @(posedge g) q <= rst ? 0 : q + 1;".into(), "gated or derived", Some(3)),
        ("reg h = 0; always @(posedge clk) h <= !h;\nalways @(posedge h) q <= rst ? 0 : q + 1;".into(), "gated or derived", Some(3)),
        (format!("reg h; always @(negedge clk) h <= a;\n{count} q <= q + h;"), "both edges", Some(2)),
        ("always @(posedge clk or negedge clk) q <= q + 1;".into(), "edge", None),
        (format!("wire y; box u(a, y);\n{count} q <= q + y;"), "box is a black box", None),
        (format!("wire y; empty u(a, y);\n{count} q <= q + y;"), "black box empty", Some(2)),
        ("always @(posedge clk) q <= q + 1;".into(), "start of q is undefined", Some(2)),
        (format!("reg [1:0] n; always @(posedge clk) n <= n + 1;\n{count} q <= n;"), "start of n is undefined", Some(2)),
        ("always @(posedge clk) q <= rst ? 2'b0x : q + 1;".into(), "start of q is undefined", Some(2)),
        ("wire c = rst | q == 3;\nalways @(posedge clk or posedge c) if (c) q <= 0; else q <= q + 1;".into(), "between clocks, by q", Some(3)),
        ("always @(posedge clk or posedge rst or posedge a) if (rst) q <= 0; else if (a) q <= 3; else q <= q + 1;".into(), "between clocks, by a", Some(2)),
        (format!("wire w = a ^ w;\n{count} q <= q + w;"), "w is in a combinational loop", Some(2)),
        (format!("wire w = a; assign w = 1;\n{count} q <= q + w;"), "w has several drivers", Some(2)),
        (format!("{count} q <= q + clk;"), "also used as data", None),
        ("always @(posedge clk) q[0] <= !rst; always @(posedge a) q[1] <= !rst;".into(), "different clocks", Some(2)),
        ("reg r = 0; always @(posedge clk) r <= !r; always @* q = {a, r};".into(), "follows a", None),
        (format!("{count}\nq <= q + ;"), "syntax error", Some(3)),
    ];
    let request = Request { top: Some("m".into()), ..Request::default() };
    let mut wrong = Vec::new();
    for (body, words, line) in cases {
        let text = format!(
            "module m(input clk, rst, a, b, output reg [1:0] q);\n{body}\nendmodule
             (* blackbox *) module empty(input a, output y); endmodule"
        );
        let error = read("my file.v", &text, &request).err();
        let is_right = error.as_ref().is_some_and(|error| {
            error.to_string().contains(words)
                && (line.is_none() || (error.file(), error.line()) == (Some("my file.v"), line))
        });
        wrong.extend((!is_right).then(|| format!("{body}\n{error:?}")));
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n\n"));
}

#[test]
#[ignore = "needs Yosys and GHDL"]
fn faults_in_vhdl_have_their_lines() {
    let cases = [
        ("s <= s + nothing when rising_edge(clk);", "nothing"),
        ("s <= rotate_left(s, to_integer(s & s)) when rising_edge(clk);", "rotation"),
        ("s <= unsigned(resize(signed(s) * 3, 2)) when rising_edge(clk);", "resize"),
        ("s <= k(to_integer(s) + 5 downto to_integer(s) + 4) when rising_edge(clk);", "slice"),
        ("s <= rotate_left(s, 3) when rising_edge(clk);", "rotation"),
        (
            "process (all) begin case? std_logic_vector'(a & clk) is when \"1-\" => s <= \"01\"; when \"01\" => s <= \"11\"; when others => s <= \"00\"; end case?; end process;",
            "matching case",
        ),
        ("s <= s + 1 when rising_edge(clk);", "undefined"),
        ("process (all) begin if a = '1' then s <= \"01\"; end if; end process;", "latch"),
    ];
    for (body, words) in cases {
        let text = format!(
            "library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;
             entity m is port (clk, a : in std_logic; q : out unsigned(1 downto 0)); end;
             architecture r of m is constant k : unsigned(15 downto 0) := x\"9c6a\";
             signal s : unsigned(1 downto 0); begin q <= s; {body} end;"
        );
        let error = read("m.vhd", &text, &Request::default()).err().expect(body);
        assert!(error.to_string().contains(words) && error.line() == Some(4), "{error:?}");
    }
}

#[test]
#[ignore = "needs Yosys"]
fn names_and_values_are_never_script() {
    let text = "module m #(parameter N = 1) (input clk, output reg [1:0] q = 0); always @(posedge clk) q <= q + N; endmodule";
    assert!(read("-p ; !exit 1 \"[*]\n.v", text, &Request::default()).is_ok());
    let cases = [
        (Some("m; !exit"), "N", "1", "no module"),
        (None, "N(1), .M", "1", "no name"),
        (None, "N", "1)) x(); endmodule //", "no number"),
        (None, "M;!exit", "1", "no parameter"),
        (None, "N", "-2^4+1", "no number"),
    ];
    for (top, name, value, words) in cases {
        let request = Request {
            top: top.map(Into::into),
            params: vec![(name.into(), value.into())],
            ..Request::default()
        };
        let error = read("m.v", text, &request).err().expect(words);
        assert!(error.to_string().contains(words), "{error}");
    }
}
