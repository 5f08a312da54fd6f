//! The routines for values of over 64 bits.

use crate::printer::Printer;
use crate::wide::used_routines;

/// A routine that runs `body` for each byte `i`, after `setup`.
fn each_byte(signature: &str, setup: &str, body: &str, answer: &str) -> String {
    let setup = if setup.is_empty() { String::new() } else { format!("    {setup}\n") };
    let body = body.replace('\n', "\n        ");
    format!(
        "const fn wide_{signature} {{\n{setup}    let mut i = 0;\n    while i < WIDE {{\n        \
         {body}\n        i += 1;\n    }}\n    {answer}\n}}"
    )
}

fn routines() -> impl DoubleEndedIterator<Item = String> {
    let pair = |name: &str| format!("{name}(mut a: Wide, b: Wide) -> Wide");
    let bytewise =
        |name, operator| each_byte(&pair(name), "", &format!("a[i] {operator}= b[i];"), "a");
    let sum = |name, carry, term| {
        let body =
            format!("carry += a[i] as u16 + {term} as u16;\na[i] = carry as u8;\ncarry >>= 8;");
        each_byte(&pair(name), &format!("let mut carry = {carry};"), &body, "a")
    };
    let made = |name, parameters: &str, body| {
        let signature = format!("{name}({parameters}) -> Wide");
        each_byte(&signature, "let mut result = [0; WIDE];", body, "result")
    };
    let compared = |name, otherwise, answer| {
        let body = format!(
            "let (x, y) = (a[WIDE - 1 - i], b[WIDE - 1 - i]);\nif x != y {{\n    return {answer};\n}}"
        );
        each_byte(&format!("{name}(a: Wide, b: Wide) -> bool"), "", &body, otherwise)
    };
    let routines = [
        bytewise("and", "&"),
        bytewise("or", "|"),
        bytewise("xor", "^"),
        sum("add", 0, "b[i]"),
        sum("subtract", 1, "!b[i]"),
        compared("equal", "true", "false"),
        compared("less", "false", "x < y"),
        made("not", "a: Wide", "result[i] = !a[i];"),
        made("from", "mut number: u64", "result[i] = number as u8;\nnumber >>= 8;"),
    ];
    routines.into_iter().chain(OTHERS.map(str::to_owned))
}

const OTHERS: [&str; 8] = [
    "
        /// `count` bits from `low` up.
        const fn wide_bits(a: Wide, low: usize, count: usize) -> u64 {
            let (mut result, mut bit) = (0, low + count);
            while bit > low {
                bit -= 1;
                result = (result << 1) | ((a[bit / 8] >> (bit % 8)) & 1) as u64;
            }
            result
        }",
    "
        /// Clears all but the lowest `bits`.
        const fn wide_keep(mut a: Wide, bits: usize) -> Wide {
            let (mut i, mut mask) = (bits / 8, (1 << (bits % 8)) - 1);
            while i < WIDE {
                a[i] &= mask;
                (i, mask) = (i + 1, 0);
            }
            a
        }",
    "
        const fn wide_up(a: Wide, bits: usize) -> Wide {
            let (mut result, mut i, mut carry) = ([0; WIDE], bits / 8, 0);
            while i < WIDE {
                carry |= (a[i - bits / 8] as u16) << (bits % 8);
                result[i] = carry as u8;
                (i, carry) = (i + 1, carry >> 8);
            }
            result
        }",
    "
        const fn wide_down(a: Wide, bits: usize) -> Wide {
            let (mut result, mut i, mut pair) = ([0; WIDE], WIDE, 0);
            while i > bits / 8 {
                i -= 1;
                pair = (pair << 8) | a[i] as u16;
                result[i - bits / 8] = (pair >> (bits % 8)) as u8;
            }
            result
        }",
    "
        const fn wide_multiply(a: Wide, b: Wide) -> Wide {
            let (mut result, mut j) = ([0; WIDE], 0);
            while j < WIDE {
                let (mut i, mut carry) = (j, 0);
                while i < WIDE {
                    carry += a[i - j] as u16 * b[j] as u16 + result[i] as u16;
                    result[i] = carry as u8;
                    (i, carry) = (i + 1, carry >> 8);
                }
                j += 1;
            }
            result
        }",
    "
        const fn wide_divide(a: Wide, b: Wide) -> Wide {
            let (mut result, mut rest, mut bit) = ([0; WIDE], [0; WIDE], 8 * WIDE);
            while bit > 0 {
                bit -= 1;
                rest = wide_up(rest, 1);
                rest[0] |= wide_bits(a, bit, 1) as u8;
                if !wide_less(rest, b) {
                    rest = wide_subtract(rest, b);
                    result[bit / 8] |= 1 << (bit % 8);
                }
            }
            result
        }",
    "
        const fn wide_load(bytes: &[u8], bits: usize) -> Wide {
            let (mut result, mut i) = ([0; WIDE], 0);
            while i < bytes.len() {
                result[i] = bytes[i];
                i += 1;
            }
            wide_keep(result, bits)
        }",
    "
        /// Leaves the bits past `bits` as they are.
        const fn wide_store<const N: usize>(mut bytes: [u8; N], a: Wide, bits: usize) -> [u8; N] {
            let mut i = 0;
            while i < N {
                let spare = if i < bits / 8 { 0 } else { 0xff << (bits % 8) };
                bytes[i] = (bytes[i] & spare) | a[i];
                i += 1;
            }
            bytes
        }",
];

/// The type, and the routines that `code` calls.
pub(super) fn print(out: &mut Printer, bytes: usize, code: &str) {
    out.line(format_args!("const WIDE: usize = {bytes};"));
    out.text("/// A value of over 64 bits, with its lowest byte first.\ntype Wide = [u8; WIDE];");
    for routine in used_routines(routines(), code) {
        out.blank();
        out.text(&routine);
    }
}
