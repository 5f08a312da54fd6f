//! The lists of words by which the reader recognises something. Blanks part the words of a list.
//!
//! The tokens of a grammar stand in its parser.

/// Whether `word` is in `list`, in any case.
pub(crate) fn is_among(word: &str, list: &str) -> bool {
    list.split_ascii_whitespace().any(|other| other.eq_ignore_ascii_case(word))
}

// What the name of a column says that it is for.
pub(crate) const CODES: &str = "code codes coded codeword brgc word pattern encoding encoded";
pub(crate) const GRAY: &str = "gray grey";
pub(crate) const OTHER_CODES: &str = "error status exit color colour";
pub(crate) const INDICES: &str =
    "# no no. nr index idx id step pos position row rank addr address angle time";
pub(crate) const NUMBERINGS: &str = "index idx no nr number";
pub(crate) const CLOCK_TIMES: &str = "time timestamp t ns us ms ps millis micros";
pub(crate) const TIMES: &str = "time timestamp t ns us ms ps now cycle cycles tick ticks sample samples n i \
    k beat sector deg degrees millis micros frame step index";
pub(crate) const CONTROLS: &str = "clock ck tck tick reset resetn rstn nrst arst en ena enable ce we wen ren \
    inc winc rinc valid ready strobe load clear clr dir direction full empty parity changed";
pub(crate) const CLOCKS: &str = "tick clk clock";
pub(crate) const CLOCK_PARTS: &str = "clk clock";
pub(crate) const RESETS: &str =
    "rst rstn rstb nrst arst arstn srst wrst rrst res clr aclr sclr clear";
pub(crate) const QUANTITIES: &str =
    "delay duration dwell speed rpm weight ones distance hamming length";
pub(crate) const PLAIN_BINARY: &str = "b dec decimal bcd natural";
pub(crate) const INPUTS: &str = "in input";
pub(crate) const COUNTS: &str = "in input count cnt counter num sel";
pub(crate) const REFERENCES: &str = "expected expect exp ref reference golden ideal want model";
pub(crate) const STATES: &str = "state current present from";
pub(crate) const NEXT_STATES: &str = "next nxt nextstate nstate after succ successor";
pub(crate) const STEPS: &str = "step pos position rank sector order";
pub(crate) const PARITIES: &str = "p par";
pub(crate) const BIT_ORDERS: &str = "msb lsb";
pub(crate) const INVERSES: &str = "bar not inv";
pub(crate) const BINARY: &str = "bin binary";
pub(crate) const DECIMAL: &str = "dec decimal";
pub(crate) const HEXADECIMAL: &str = "hex hexadecimal";

// What the name of a row says that it is.
pub(crate) const PINS: &str = "coil pin in out phase wire winding hall channel bit track";
pub(crate) const WORD_NAMES: &str = "s state step w word row";

// The text around a list.
pub(crate) const PROSE: &str = "sequence values words of for the is";
pub(crate) const TITLES: &str = "table list example version as";
pub(crate) const NO_HEADERS: &str = "table figure as";
pub(crate) const CAPTIONS: &str = "table figure fig. page rev version";
pub(crate) const UNITS: &str = "s ms us µs ns ps sec deg degrees ° rad ft m mm v hz rpm bit bits bin binary \
    dec decimal hex hexadecimal unit units msb lsb int integer str string text";
pub(crate) const COUNTED: &str = "rows lines words codes states steps entries records";
pub(crate) const COUNTED_STEMS: &str =
    "bit word code row entr state step line record value element position item";
pub(crate) const FOOTER_STEMS: &str = "end eof done </ total grand sum count page";
pub(crate) const ENDS: &str = "end eof";
pub(crate) const TOTALS: &str = "total totals subtotal";
pub(crate) const SUMS: &str = "total sum count average mean";
pub(crate) const SIMULATOR_COMMANDS: &str =
    "vsim vlog vcom vlib vmap run add do force quit restart view examine modelsim questasim";

// Cells.
pub(crate) const LEVELS: &str = "low high lo hi";
pub(crate) const PLACEHOLDERS: &str = "nan inf n/a na null none tbd tba tbc todo unknown";
pub(crate) const FAILED_FORMULAS: &str = "#N/A #REF! #NUM! #VALUE! #NAME? #DIV/0! #NULL! #SPILL!";
pub(crate) const TYPE_SUFFIXES: &str =
    "u U L LL ul UL uL ull ULL u8 u16 u32 u64 u128 usize i8 i16 i32 i64";

// Waveforms.
pub(crate) const NO_BITS: &str = "real realtime shortreal string event";
pub(crate) const DUMP_LIMITS: &str = "dump file size vcd";

// Source code.
pub(crate) const DEFAULTS: &str = "default others _";
pub(crate) const JUMPS: &str = "break return continue goto";
pub(crate) const BRANCHES: &str = "else case switch match for while";
pub(crate) const CONSTANTS: &str = "localparam parameter const constexpr constant enum generic";
/// Names of constants that say something about a list, and are no word of it.
pub(crate) const SETTINGS: &str = "num count len length size width bits mask max min pin port delay steps \
    states phases speed baud debug version ms us";
pub(crate) const PIN_NUMBERS: &str = "in gpio";
pub(crate) const CONDITIONS: &str = "#if #ifdef #ifndef #elif #else `ifdef `ifndef `elsif `else";

// Verilog and VHDL.
pub(crate) const VERILOG_DECLARATIONS: &str = "input output inout reg wire logic bit byte int integer localparam parameter const typedef enum";
pub(crate) const VHDL_DECLARATIONS: &str = "signal variable constant type subtype";
pub(crate) const ONE_BIT: &str = "input output reg wire logic bit std_logic std_ulogic";
pub(crate) const CONVERSIONS: &str = "to_integer conv_integer unsigned std_logic_vector";
/// Directives of one line, and statements, that set no signal.
pub(crate) const HDL_SETTINGS: &str = "`define `timescale `default_nettype `resetall";
pub(crate) const HDL_REMARKS: &str =
    "library use import attribute report $display $error $warning $info";
pub(crate) const HDL_OPENERS: &str = "module package entity architecture function process always always_ff \
    always_comb initial assign localparam parameter typedef type constant case casez casex if with when for";
pub(crate) const HDL_BLOCKS: &str = "begin then loop generate block fork";
pub(crate) const HDL_CLOSERS: &str = "end endcase endfunction endmodule else elsif when";
