//! The FIFO as one module, so that its constraints name plain registers.

use dat_model::Word;

use super::logic::{define_all, literal, reset};
use super::templates::{self, fill};
use super::{attributes, names, testbench};
use crate::cases::Cases;
use crate::design::Design;
use crate::fifo::Fifo;
use crate::hardware::{checks, definitions};
use crate::library::Library;
use crate::printer::Printer;

pub(super) fn constraints(out: &mut Printer, design: &Design) {
    let request = &design.request;
    let values = [("NAME", request.name.clone()), ("RESET", request.reset().to_owned())];
    fill(out, templates::CONSTRAINTS, &values);
}

pub(super) fn module(out: &mut Printer, design: &Design, fifo: &Fifo) {
    let Fifo { advance, step, lead, distance, place_of, valid, .. } = fifo;
    let (request, place_bits) = (&design.request, advance.output());
    let functions = definitions([advance, step, lead, distance, place_of, valid]);
    let library = Library::new(functions, "", names::reserved(request));
    let (in_circuit, formal) = library.functions.split_at(definitions([advance, step, lead]).len());
    let defined = |functions| out.rehearse(|out| define_all(out, &library, functions));
    let named = |function| library.identifier(function).to_owned();
    let (bits, pairs) = (design.bits(), design.bits().div_ceil(2));
    let (edge, is_reset) = reset(request);
    let values = [
        ("RESET", request.reset().to_owned()),
        ("ACTIVE", if request.reset_low { "low" } else { "high" }.to_owned()),
        ("RESET_EDGE", edge.to_owned()),
        ("IS_RESET", is_reset.to_owned()),
        ("PLACE", range(place_bits)),
        ("ADDRESS", range(place_bits - 1)),
        ("RANK", range(distance.output())),
        ("LAST_ADDRESS", (fifo.depth - 1).to_string()),
        ("START", literal(&design.start)),
        ("HALF_MASK", literal(design.half_mask().expect("a FIFO has one"))),
        ("FIRST_PLACE", literal(&advance.evaluate(&[Word::zeros(place_bits)]))),
        ("CODE_ATTRIBUTES", attributes::for_code()),
        ("SYNCHRONISER_ATTRIBUTES", attributes::for_synchroniser()),
        ("BITS", bits.to_string()),
        ("PAIRS", range(pairs)),
        ("TOP_HALF", format!("[{}:{}]", bits - 1, bits - pairs)),
        ("STEP", named(step)),
        ("STEP_FROM", if fifo.follows_place { "place" } else { "pointer" }.to_owned()),
        ("ADVANCE", named(advance)),
        ("LEAD", named(lead)),
        ("DISTANCE", named(distance)),
        ("PLACE_OF", named(place_of)),
        ("VALID", named(valid)),
        ("FUNCTIONS", defined(in_circuit)),
        ("FORMAL_FUNCTIONS", defined(formal)),
    ];
    let values = [&sizes(design, fifo)[..], &values].concat();
    fill(out, templates::FIFO, &values);
    fill(out, templates::ASSERTIONS, &values);
}

pub(super) fn testbench(out: &mut Printer, design: &Design, fifo: &Fifo, cases: &Cases) {
    let request = &design.request;
    let checkers = out.rehearse(|out| testbench::checkers(out, design));
    let checks = out.rehearse(|out| checks(out, design, cases, literal));
    let values = [
        ("CHECKERS", checkers),
        ("CHECKS", format!("{checks}conclude;")),
        ("RESET_PORT", testbench::reset_port(request).to_owned()),
        ("CONCLUSION", testbench::conclusion(request)),
    ];
    fill(out, templates::TESTBENCH, &[&sizes(design, fifo)[..], &values].concat());
}

fn sizes(design: &Design, fifo: &Fifo) -> [(&'static str, String); 4] {
    [
        ("NAME", design.request.name.clone()),
        ("DEPTH", fifo.depth.to_string()),
        ("WORD", range(design.bits())),
        ("LEVEL", range(fifo.lead.output())),
    ]
}

fn range(bits: usize) -> String {
    format!("[{}:0]", bits - 1)
}
