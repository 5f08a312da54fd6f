//! The routines for values of over 64 bits. `$` stands for the counter's name, and `#` for the bytes.

use crate::printer::Printer;
use crate::wide::used_routines;

const EACH_BYTE: &str = "for (uint32_t i = 0; i < #; i++)";

fn bytewise(name: &str, operator: &str) -> String {
    format!(
        "
        static $_wide $_wide_{name}($_wide a, $_wide b)
        {{
            {EACH_BYTE} a.byte[i] = (uint8_t)(a.byte[i] {operator} b.byte[i]);
            return a;
        }}"
    )
}

fn sum(name: &str, first_carry: u8, term: &str) -> String {
    format!(
        "
        static $_wide $_wide_{name}($_wide a, $_wide b)
        {{
            unsigned carry = {first_carry};
            {EACH_BYTE} {{
                carry += (unsigned)a.byte[i] + {term};
                a.byte[i] = (uint8_t)carry;
                carry >>= 8;
            }}
            return a;
        }}"
    )
}

const OTHERS: [&str; 12] = [
    "
        static $_wide $_wide_not($_wide a)
        {
            for (uint32_t i = 0; i < #; i++) a.byte[i] = (uint8_t)~a.byte[i];
            return a;
        }",
    "
        static $_wide $_wide_from(uint64_t number)
        {
            $_wide result = {{0}};
            for (unsigned i = 0; number != 0; i++, number >>= 8) result.byte[i] = (uint8_t)number;
            return result;
        }",
    "
        // `count` bits from `low` up.
        static uint64_t $_wide_bits($_wide a, uint32_t low, uint32_t count)
        {
            uint64_t result = 0;
            for (uint32_t bit = low + count; bit-- > low;) {
                result = (result << 1) | (((unsigned)a.byte[bit / 8] >> (bit % 8)) & 1u);
            }
            return result;
        }",
    "
        // Clears all but the lowest `bits`.
        static $_wide $_wide_keep($_wide a, uint32_t bits)
        {
            unsigned mask = (1u << (bits % 8)) - 1u;
            for (uint32_t i = bits / 8; i < #; i++, mask = 0) a.byte[i] = (uint8_t)(a.byte[i] & mask);
            return a;
        }",
    "
        static $_wide $_wide_up($_wide a, uint32_t bits)
        {
            $_wide result = {{0}};
            unsigned carry = 0;
            for (uint32_t i = bits / 8; i < #; i++, carry >>= 8) {
                carry |= (unsigned)a.byte[i - bits / 8] << (bits % 8);
                result.byte[i] = (uint8_t)carry;
            }
            return result;
        }",
    "
        static $_wide $_wide_down($_wide a, uint32_t bits)
        {
            $_wide result = {{0}};
            unsigned pair = 0;
            for (uint32_t i = #; i-- > bits / 8;) {
                pair = (pair << 8) | a.byte[i];
                result.byte[i - bits / 8] = (uint8_t)(pair >> (bits % 8));
            }
            return result;
        }",
    "
        static uint8_t $_wide_less($_wide a, $_wide b)
        {
            uint32_t i = # - 1;
            while (i > 0 && a.byte[i] == b.byte[i]) i--;
            return a.byte[i] < b.byte[i];
        }",
    "
        static uint8_t $_wide_equal($_wide a, $_wide b)
        {
            uint32_t i = 0;
            while (i < # && a.byte[i] == b.byte[i]) i++;
            return i == #;
        }",
    "
        static $_wide $_wide_multiply($_wide a, $_wide b)
        {
            $_wide result = {{0}};
            for (uint32_t j = 0; j < #; j++) {
                unsigned carry = 0;
                for (uint32_t i = j; i < #; i++, carry >>= 8) {
                    carry += (unsigned)a.byte[i - j] * b.byte[j] + result.byte[i];
                    result.byte[i] = (uint8_t)carry;
                }
            }
            return result;
        }",
    "
        static $_wide $_wide_divide($_wide a, $_wide b)
        {
            $_wide result = {{0}}, rest = {{0}};
            for (uint32_t bit = UINT32_C(8) * #; bit-- > 0;) {
                rest = $_wide_up(rest, 1);
                rest.byte[0] = (uint8_t)(rest.byte[0] | $_wide_bits(a, bit, 1));
                if (!$_wide_less(rest, b)) {
                    rest = $_wide_subtract(rest, b);
                    result.byte[bit / 8] = (uint8_t)(result.byte[bit / 8] | (1u << (bit % 8)));
                }
            }
            return result;
        }",
    "
        static $_wide $_wide_load(const uint8_t *bytes, uint32_t bits)
        {
            $_wide result = {{0}};
            for (uint32_t i = 0; 8 * i < bits; i++) result.byte[i] = bytes[i];
            return $_wide_keep(result, bits);
        }",
    "
        // Leaves the bits past `bits` as they are.
        static void $_wide_store(uint8_t *bytes, $_wide a, uint32_t bits)
        {
            const uint32_t last = bits / 8;
            for (uint32_t i = 0; i < last; i++) bytes[i] = a.byte[i];
            if (bits % 8 != 0) bytes[last] = (uint8_t)((bytes[last] & (0xffu << (bits % 8))) | a.byte[last]);
        }",
];

/// The type, and the routines that `code` calls.
pub(super) fn print(out: &mut Printer, name: &str, bytes: usize, code: &str) {
    let bytewise = [bytewise("and", "&"), bytewise("or", "|"), bytewise("xor", "^")];
    let sums = [sum("add", 0, "b.byte[i]"), sum("subtract", 1, "(0xffu - b.byte[i])")];
    let routines = bytewise.into_iter().chain(sums).chain(OTHERS.map(str::to_owned));
    out.comment("A value of over 64 bits, with its lowest byte first.");
    out.line(format_args!("typedef struct {{ uint8_t byte[{bytes}]; }} {name}_wide;"));
    for routine in used_routines(routines, code) {
        out.blank();
        out.text(&routine.replace('$', name).replace('#', &bytes.to_string()));
    }
}
