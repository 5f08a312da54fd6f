//! `list`, `build`, `run`, `measure`, `rank`, `unrank` and `table`, as a user runs them.

use dat_counters::{Code, Limits, Report, RunOptions, TableOptions};
use serde_json::json;

use crate::common::{Folder, dat};

/// 00, 01, 11, 10, and then 11 again.
const NEVER_RETURNS: &str = r#"{"format": "dat", "version": 1, "bits": 2, "start": "00", "root": 5, "nodes": [
    {"set": [[0, 1]]}, {"set": [[1, 1]]}, {"set": [[0, 0]]},
    {"read": 0, "zero": 0, "one": 1}, {"read": 0, "zero": 0, "one": 2}, {"read": 1, "zero": 3, "one": 4}]}"#;

#[test]
fn a_counter_gives_the_same_from_its_expression_and_both_files() {
    let folder = Folder::new();
    for entry in dat(&["list", "--json"]).json().as_array().unwrap() {
        let expression = entry["example"].as_str().unwrap();
        if ["file", "logstar", "third"].contains(&entry["name"].as_str().unwrap()) {
            continue;
        }
        let results = |source| {
            let mut figures = folder.dat(&["measure", source, "--json"]).json();
            figures["method"].take();
            // A tree does not show that its step is affine.
            figures["maximal_period"].take();
            (
                figures,
                folder.dat(&["run", source]).ok(),
                folder.dat(&["run", source, "--last"]).ok(),
            )
        };
        let (figures, words, last) = results(expression);
        assert_eq!(figures["length"], words.lines().count().to_string());
        assert!(words.ends_with(&last));
        for file in ["tree.json", "tree.dat"] {
            folder.dat(&["build", expression, "-o", file]).ok();
            assert_eq!(
                results(file),
                (figures.clone(), words.clone(), last.clone()),
                "{expression}"
            );
        }
    }
}

#[test]
fn measure_has_the_documented_fields() {
    let exactly =
        |value: f64, exact| json!({"value": value, "exact": exact, "low": value, "high": value});
    let expected = json!({
        "bits": 4, "length": "16", "tail": null, "loop": null, "space_efficiency": 1.0,
        "height": 4, "max_rules": 1, "worst_reads": 4, "worst_writes": 1,
        "average_reads": exactly(3.5, "7/2"), "average_writes": exactly(1.0, "1/1"),
        "leaves": "12", "method": "walk", "believed_tree": false, "limit": null,
        "maximal_period": null, "random_word_reads": null, "random_word_writes": null,
    });
    let mut figures = dat(&["measure", "rpgc(4)", "--walk", "--json"]).json();
    assert!(figures.as_object_mut().unwrap().remove("nodes").unwrap().is_u64());
    assert_eq!(figures, expected);

    let figures = dat(&["measure", "binary(2)", "--wear", "--histogram", "--json"]).json();
    assert_eq!(figures["wear"], json!({"reads": ["4", "2"], "writes": ["4", "2"]}));
    assert_eq!(
        figures["histogram"],
        json!([{"reads": 1, "steps": "2"}, {"reads": 2, "steps": "2"}])
    );
    let figures = dat(&["measure", "binary(3)", "--cell", "2", "--json"]).json();
    assert_eq!(figures["wear"], json!({"reads": ["8", "2"], "writes": ["8", "2"]}));
    dat(&["measure", "binary(3)", "--cell", "0"]).fails(2, "--cell 0");
}

#[test]
fn run_counts_steps_from_any_word() {
    assert_eq!(dat(&["run", "rpgc(2)", "--steps", "5"]).ok(), "00\n10\n11\n01\n00\n10\n");
    assert_eq!(dat(&["run", "rpgc(2)", "--from", "11"]).ok(), "11\n01\n00\n10\n");
    assert_eq!(dat(&["run", "rpgc(2)", "--steps", "0"]).ok(), "00\n");
    assert_eq!(
        dat(&["run", "rpgc(2)", "--from", "11", "--steps", "2^100+1", "--last"]).ok(),
        "01\n"
    );
    assert_eq!(dat(&["run", "rpgc(1000)", "--steps", "5"]).ok().len(), 6 * 1001);
    assert_eq!(
        dat(&["run", "brgc(1)", "--json"]).json(),
        json!({"bits": 1, "words": ["0", "1"], "complete": true})
    );
    dat(&["run", "rpgc(2)", "--from", "110"])
        .fails(2, "--from: the word has 3 bits, but the code has 2");
}

#[test]
fn a_trace_shows_reads_leaf_and_writes() {
    let folder = Folder::new();
    folder.write("tree.json", NEVER_RETURNS);
    assert_eq!(
        folder.dat(&["run", "tree.json", "--trace", "--steps", "1"]).ok(),
        "00  reads b1=0 b0=0  leaf 0  writes b0:=1\n01\n"
    );
    let trace = folder.dat(&["run", "tree.json", "--trace", "--steps", "2", "--json"]).json();
    let second = json!({"step": "1", "word": "01", "reads": [[1, 0], [0, 1]], "leaf": 1, "writes": [[1, 1]], "next": "11"});
    assert_eq!(trace["trace"][1], second);
}

#[test]
fn a_run_is_streamed_as_the_document_that_it_serialises_to() {
    let (folder, limits) = (Folder::new(), Limits::default());
    folder.write("tree.json", NEVER_RETURNS);
    for source in ["rpgc(3)", folder.path("tree.json").to_str().unwrap()] {
        let code = Code::open(source, &Default::default(), &limits).unwrap();
        for (trace, flags) in [(false, &[][..]), (true, &["--trace"])] {
            let run = code.run(&RunOptions::default().with_trace(trace), &limits).unwrap();
            let streamed = dat(&[&["run", source, "--json"], flags].concat()).stdout;
            assert_eq!(run.to_value(), streamed.parse::<serde_json::Value>().unwrap());
        }
    }
}

#[test]
fn a_tree_that_never_returns_is_reported() {
    let run = |arguments: &[&str]| Folder::new().dat_with_input(arguments, NEVER_RETURNS);
    let figures = run(&["measure", "-", "--json"]).json();
    assert_eq!(
        [&figures["length"], &figures["tail"], &figures["loop"]],
        [&json!(null), &json!("2"), &json!("2")]
    );
    assert_eq!(run(&["run", "-"]).fails(1, "never returns").stdout, "00\n01\n11\n10\n");
    run(&["run", "-", "--last"]).fails(1, "never returns");
    assert_eq!(run(&["unrank", "-", "1e100"]).ok(), "11\n");
}

#[test]
fn rank_undoes_unrank_at_any_size() {
    let folder = Folder::new();
    folder.dat(&["build", "wine(64, 6)", "-o", "wine.dat"]).ok();
    for source in [
        "rpgc(4096)",
        "wine.dat",
        "composite(lazy(128), rpgc(5))",
        "reverse(brgc(99))",
        "composite(rpgc(100), redundant(6, 1, 2))",
    ] {
        let word = folder.dat(&["unrank", source, "1e22"]).ok();
        assert_eq!(folder.dat(&["rank", source, word.trim()]).ok(), "10000000000000000000000\n");
    }
    let absent = dat(&["rank", "johnson(4)", "0101", "--json"]).fails(1, "not in the code").stdout;
    assert_eq!(
        absent.parse::<serde_json::Value>().unwrap(),
        json!({"no": "the word is not in the code"})
    );
    dat(&["rank", "cycle(2^80+2)", &format!("11{}", "0".repeat(79))]).fails(1, "not in the code");
}

#[test]
fn a_billion_steps_of_a_saved_tree() {
    let folder = Folder::new();
    folder.dat(&["build", "rpgc(32)", "-o", "rpgc32.dat"]).ok();
    assert_eq!(
        folder.dat(&["run", "rpgc32.dat", "--steps", "1e9", "--last"]).ok(),
        "10101110110011001111101101101111\n"
    );
    let average = |arguments: &[&str]| folder.dat(arguments).json()["average_reads"].take();
    assert_eq!(
        average(&["measure", "rpgc32.dat", "--walk", "--json"]),
        average(&["measure", "rpgc(32)", "--json"])
    );
}

#[test]
fn the_table_comes_in_every_format() {
    // The flag of each format is tested with families, which are quicker to measure.
    let limits = Limits::default().with_max_work(20_000_000);
    let table = dat_counters::table(&TableOptions::default(), &limits).unwrap();
    table.verdict().unwrap();
    let sizes: usize = table.to_value()["rows"]
        .as_array()
        .unwrap()
        .iter()
        .map(|row| row["sizes"].as_array().unwrap().len())
        .sum();
    let csv = table.to_csv();
    assert_eq!(
        csv::Reader::from_reader(csv.as_bytes()).records().map(Result::unwrap).count(),
        sizes
    );
    assert!(table.to_markdown().contains(
        "| `lazy(16)` | 20 [20] | 0.1250 | 5 [3] | 5 [5] | 5 [5] | fails: average reads |"
    ));
    assert!(table.to_latex().contains(r"& rahman\_munro(8) &"));
}

#[test]
fn a_walk_says_when_it_believes_a_tree() {
    let walk = |work| dat(&["measure", "brgc(12)", "--walk", "--max-work", work, "--json"]).json();
    let (mut believing, plain) = (walk("1e6"), walk("1e7"));
    assert_eq!(believing["believed_tree"].take(), true);
    believing["believed_tree"] = false.into();
    assert_eq!(believing, plain);
    assert!(dat(&["measure", "brgc(24)", "--walk"]).ok().contains("after a spot check"));
}
