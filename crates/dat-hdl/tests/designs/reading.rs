//! Resets, clocks, unknown values and files, as people write them.

use std::fs;
use std::time::Duration;

use dat_hdl::{File, Hdl, Request, read_hdl};
use dat_model::{Limit, Limits};

use crate::read;

const STEP: &str = "{q[0], !q[1]}";

#[test]
#[ignore = "needs Yosys"]
fn each_design_gets_its_verdict_and_its_note() {
    let clocked = |next: &str| format!("always @(posedge clk) q <= rst ? 0 : {next};");
    let cases = [
        (format!("always @(negedge clk or negedge a) if (!a) q <= 0; else q <= {STEP};"), true, "clk, falling; the reset is a, active low"),
        (format!("always @(posedge clk) q <= clear ? 0 : {STEP};"), true, "the reset is clear"),
        (format!("initial q = 0; always @(posedge clk) q <= clear ? 0 : {STEP};"), false, "free inputs: clear"),
        (clocked(&format!("clear ? 0 : {STEP}")), false, "the reset is rst"),
        (format!("reg [1:0] s; always @(posedge clk or posedge rst) if (rst) s <= 0; else s <= {{s[0], 1'b1}};
          always @(posedge clk or negedge s[1]) if (!s[1]) q <= 1; else q <= {STEP};"), true, "the reset is rst"),
        (format!("reg [1:0] s; always @(posedge clk) s <= {{s[0], a}}; {}", clocked(&format!("s[1] ? {STEP} : q"))), true, "every value at the start: s"),
        (format!("reg far; always @(posedge a) far <= !far; {}", clocked(&format!("far ? {STEP} : q"))), true, "far (a register of another clock)"),
        (format!("reg l; always @* if (a) l = clear; {}", clocked(STEP)), true, "free inputs: none"),
        // A synthesiser would choose the value that hides each of these faults.
        (clocked(&format!("a ? 2'bxx : {STEP}")), false, "the x at m.v:2 may be either value"),
        (format!("wire [5:0] t = 6'b00_11_01; {}", clocked("t[2 * q +: 2]")), false, "either value"),
        (format!("reg [1:0] t [0:2]; initial begin t[0] = 1; t[1] = 3; t[2] = 0; end {}", clocked("t[q]")), false, "either value"),
        (format!("wire w; {}", clocked(&format!("{STEP} ^ w"))), false, "the undriven w"),
        (clocked(&format!("{STEP} / a")), false, "either value"),
        (format!("reg [1:0] t [0:3]; initial begin t[0] = 1; t[1] = 3; t[2] = 0; t[3] = 2; end {}", clocked("t[q]")), true, "none"),
        ("reg [1:0] b; always @(posedge clk) b <= rst ? 0 : b + 1; always @* q = b ^ b >> 1;".into(), true, "can glitch"),
        (format!("wire [1:0] b = q ^ b >> 1, n = b + 1; {}", clocked("n ^ n >> 1")), true, "none"),
    ];
    let mut wrong = Vec::new();
    for (body, is_gray, words) in cases {
        let text =
            format!("module m(input clk, rst, a, clear, output reg [1:0] q);\n{body}\nendmodule");
        let found = read("m.v", &text, &Request::default()).map(|reading| {
            (
                reading.design.first_jump(&Limits::default()).unwrap().is_none(),
                reading.notes.join("\n"),
            )
        });
        let is_right =
            found.as_ref().is_ok_and(|found| found.0 == is_gray && found.1.contains(words));
        wrong.extend((!is_right).then(|| format!("{body}\n{found:?}")));
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n\n"));
}

#[test]
#[ignore = "needs Yosys"]
fn a_parameter_keeps_its_sign_and_its_size() {
    let text = "module m #(parameter N = 0) (input clk, output reg [79:0] q = N - 5 < 0 ? 1 : N);
                always @(posedge clk) q <= ~q; endmodule";
    for (value, start) in [
        ("3", "1"),
        ("-7", "1"),
        ("0x10", "16"),
        ("2^10-1", "1023"),
        ("8'd3", "3"),
        ("1180591620717411303424", "1180591620717411303424"),
    ] {
        let request = Request { params: vec![("N".into(), value.into())], ..Request::default() };
        assert_eq!(
            read("m.v", text, &request).unwrap().design.start().to_natural().to_string(),
            start
        );
    }
}

#[test]
#[ignore = "needs Yosys"]
fn a_source_finds_the_files_that_it_asks_for() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    fs::create_dir(path("my rtl")).unwrap();
    fs::write(path("start.vh"), "`define START 2'd3\n").unwrap();
    fs::write(path("my rtl/next.hex"), "1 3 0 2\n").unwrap();
    let text = "`include \"../start.vh\"\nmodule m(input clk, output reg [1:0] q = `START); reg [1:0] t [0:3];
                initial $readmemh(\"next.hex\", t); always @(posedge clk) q <= t[q]; endmodule";
    let (files, limits) =
        ([File { path: path("my rtl/m.v"), text: text.into() }], Limits::default());
    let open = || read_hdl(Hdl::Verilog, &files, &Request::default(), &limits);
    let reading = open().unwrap();
    assert_eq!((reading.design.start().to_string(), reading.files.len()), ("11".into(), 3));
    assert_eq!(reading.design.first_jump(&limits).unwrap(), None);

    fs::write(path("start.vh"), "\nmodule ;\n").unwrap();
    let error = open().err().unwrap();
    assert!(error.file().unwrap().ends_with("start.vh") && error.line() == Some(2), "{error:?}");
}

#[test]
#[ignore = "needs Yosys"]
fn the_deadline_stops_yosys() {
    let text = "module m(input clk, output reg [1:0] q); integer k;
                always @(posedge clk) for (k = 0; k >= 0; k = k | 1) q <= k; endmodule";
    let limits = Limits::default().with_timeout(Duration::from_millis(300));
    let files = [File { path: "m.v".into(), text: text.into() }];
    let error = read_hdl(Hdl::Verilog, &files, &Request::default(), &limits).err().unwrap();
    assert!(matches!(error.limit(), Some(Limit::Time(_))), "{error}");
}

#[test]
#[ignore = "needs Yosys"]
fn wide_signals_that_share_a_vector_stay_within_reach() {
    let text = "module m(input clk, rst, push, input [31:0] other, output [31:0] q);
        reg [63:0] r; reg [95:0] stages; assign q = r[31:0];
        wire [31:0] n = r[63:32] + (push && stages[95:64] != q);
        always @(posedge clk) {stages, r} <= rst ? 0 : {stages, other, n, n ^ n >> 1}; endmodule";
    let limits = Limits::default().with_max_nodes(1 << 21);
    let design = read("m.v", text, &Request::default()).unwrap().design;
    assert_eq!(design.first_jump(&limits).unwrap(), None);
}
