//! All that is within the documented nesting works on a thread with a stack of 1 MiB.

use dat_builder::compile;
use dat_measure::{Options, measure, rank, unrank};
use dat_model::Limits;
use dat_source::parse;

/// `innermost` within `wrap`, 255 times over.
fn nested(innermost: &str, wrap: impl Fn(usize, &str) -> String) -> String {
    (0..255).fold(innermost.to_owned(), |inner, level| wrap(level, &inner))
}

fn measure_and_rank(text: &str) {
    let limits = Limits::default().with_max_work(20_000).with_max_nodes(20_000);
    let code = parse(text, &limits).unwrap();
    assert!(compile(&code, &limits).err().is_none_or(|error| error.limit().is_some()));
    let last = measure(&code, &Options::default(), &limits).unwrap().length.unwrap() - 1u8;
    let word = unrank(&code, &last, &limits).unwrap();
    assert_eq!(rank(&code, &word, &limits).unwrap(), last);
}

#[test]
fn the_deepest_codes_are_measured_and_ranked() {
    for text in [
        "layered(4096, 256)".to_owned(),
        nested("layered(1100, 256)", |_, inner| format!("composite({inner}, brgc(1))")),
        nested("brgc(2)", |_, inner| format!("reverse({inner})")),
        nested("brgc(1)", |level, inner| format!("join({inner}, binary({}))", level + 1)),
        // These have no formula, so they are ranked through their factors.
        nested("lazy(2)", |_, inner| format!("composite({inner}, lazy(2))")),
    ] {
        eprintln!("{}", &text[..17]);
        let thread = std::thread::Builder::new().stack_size(1 << 20);
        thread.spawn(move || measure_and_rank(&text)).unwrap().join().unwrap();
    }
}
