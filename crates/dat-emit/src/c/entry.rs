//! The public functions in C, which bring words to and from the types that the logic works in.

use dat_logic::Role;

use super::C;
use super::expression::{converted, exact, literal, slice};
use crate::code::Code;
use crate::plan::{Entry, Port};
use crate::printer::Printer;
use crate::software::low_ones;

impl C<'_> {
    pub(super) fn purpose(&self, entry: &Entry) -> String {
        let purpose = self.design.purpose(entry.role);
        let manner = match (entry.role, self.plan.word) {
            (Role::Next, _) if self.has_accessors && self.design.request.saturate => {
                "It makes the tree's reads and writes. Before the writes of the wrap, it reads on \
                 until it knows whether this is the last word."
            }
            (Role::Next, _) if self.has_accessors => {
                "It makes exactly the tree's reads, in order, and then its writes from bit 0 up."
            }
            (Role::Rank | Role::Valid, _) if self.has_accessors => "It reads every bit once.",
            _ if self.has_accessors => "It reads every bit once, and writes those that change.",
            (Role::Next | Role::Previous, Port::Bytes(_)) => "It works in place.",
            _ => return purpose,
        };
        format!("{purpose} {manner}")
    }

    pub(super) fn signature(&self, entry: &Entry) -> String {
        let (prefix, parameter) = (&self.prefix, entry.parameter());
        let array = |name: &str| match name {
            "word" if self.has_accessors => None,
            "word" => Some(format!("uint8_t word[{prefix}_BYTES]")),
            _ => Some(format!("uint8_t rank[{prefix}_RANK_BYTES]")),
        };
        let argument = match entry.takes {
            Port::Integer(bits) => Some(format!("uint{bits}_t {parameter}")),
            _ if entry.role.is_step() => None,
            _ => array(parameter).map(|array| format!("const {array}")),
        };
        let (kind, answer) = match entry.gives {
            Port::Flag => ("int".to_owned(), None),
            Port::Integer(bits) => (format!("uint{bits}_t"), None),
            Port::Bytes(_) => ("void".to_owned(), array(entry.answer())),
        };
        let parameters: Vec<String> = argument.into_iter().chain(answer).collect();
        let parameters =
            if parameters.is_empty() { "void".to_owned() } else { parameters.join(", ") };
        format!("{kind} {}_{}({parameters})", self.name, entry.role.name())
    }

    pub(super) fn entries(&self, out: &mut Printer) {
        if self.has_accessors && self.plan.entries.len() > 1 {
            self.whole_word_access(out);
        }
        if self.has_accessors && self.design.request.saturate {
            self.test_for_last(out);
        }
        for entry in &self.plan.entries {
            out.blank();
            if entry.is_direct {
                if !entry.function.about().is_empty() {
                    out.paragraph(entry.function.about());
                }
                self.function(out, entry.function, Some(entry));
            } else {
                out.line(self.signature(entry));
                out.block("{", "}", |out| self.adapter(out, entry));
            }
        }
    }

    fn adapter(&self, out: &mut Printer, entry: &Entry) {
        let (name, parameter, function) = (self.name, entry.parameter(), entry.function);
        let (input, output) = (function.inputs()[0], function.output());
        let argument = match entry.takes {
            Port::Integer(bits) => exact(slice(&Code::atom(parameter, bits), 0, input)).text,
            _ if self.has_accessors && entry.role.is_step() => "word".to_owned(),
            _ if self.has_accessors && parameter == "word" => format!("{name}_read_word()"),
            _ => self.plan.wide.call("load", &[&parameter, &input], input).text,
        };
        let answer = Code::atom(self.plan.library.call(function, [argument]), output);
        let (kind, array) = (self.type_of(output), entry.answer());
        match entry.gives {
            Port::Integer(bits) if entry.role.is_step() && output < bits => {
                let spare = literal(&(&low_ones(bits, bits) ^ &low_ones(bits, output)));
                let kept = Code::atom("word", bits).infix("&", &spare);
                let word = exact(kept.infix("|", &converted(&answer, bits)));
                out.statement(format_args!("return {word};"));
            }
            Port::Flag | Port::Integer(_) => out.statement(format_args!("return {answer};")),
            Port::Bytes(_) if self.has_accessors && array == "word" => {
                out.line(format_args!("const {kind} word = {name}_read_word();"));
                out.statement(format_args!("{name}_write_changes(word, {answer});"));
            }
            Port::Bytes(bits) => {
                out.statement(format_args!("const {kind} answer = {answer};"));
                if !entry.role.is_step() && bits % 8 != 0 {
                    out.line(format_args!("{array}[{}] = 0;", bits / 8));
                }
                let store = self.plan.wide.call("store", &[&array, &"answer", &bits], 0);
                out.line(format_args!("{store};"));
            }
        }
    }

    fn test_for_last(&self, out: &mut Printer) {
        let Self { name, prefix, .. } = self;
        out.text(&format!(
            "

            static int {name}_is_last(void)
            {{
                static const uint8_t last[{prefix}_BYTES] = {prefix}_LAST;
                for (uint32_t bit = 0; bit < {prefix}_BITS; bit++) {{
                    if ((read_bit(bit) != 0) != ((last[bit / 8] >> bit % 8) & 1)) return 0;
                }}
                return 1;
            }}"
        ));
    }

    /// All the bits at once, through the accessors.
    fn whole_word_access(&self, out: &mut Printer) {
        let (Self { name, prefix, .. }, bits) = (self, self.design.bits());
        let kind = self.type_of(bits);
        let (zero, set) = if bits > 64 {
            ("{{0}}", format!("{prefix}_SET(word.byte, bit);"))
        } else {
            ("0", format!("word = ({kind})(word | (({kind})1 << bit));"))
        };
        out.text(&format!(
            "

            static {kind} {name}_read_word(void)
            {{
                {kind} word = {zero};
                for (uint32_t bit = 0; bit < {prefix}_BITS; bit++) {{
                    if (read_bit(bit)) {set}
                }}
                return word;
            }}"
        ));
        if self.plan.entries.iter().any(|entry| matches!(entry.role, Role::Previous | Role::Unrank))
        {
            let [was, is] = ["before", "after"].map(|word| match bits {
                65.. => format!("({prefix}_GET({word}.byte, bit) != 0)"),
                _ => format!("((({word} >> bit) & 1) != 0)"),
            });
            out.text(&format!(
                "

                static void {name}_write_changes({kind} before, {kind} after)
                {{
                    for (uint32_t bit = 0; bit < {prefix}_BITS; bit++) {{
                        const int value = {is};
                        if (value != {was}) write_bit(bit, value);
                    }}
                }}"
            ));
        }
    }
}
