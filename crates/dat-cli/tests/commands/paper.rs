//! `dat table FAMILY...`, and all that goes into a paper, through LaTeX itself.

use std::process::Command;

use crate::common::{Folder, dat};

/// File names that are markup in TeX, Markdown or a spreadsheet.
const NAMES: [&str; 3] = ["=a_b&c%d#e$f{g}~h^i.txt", "[x]`y``|<b>*z*--.txt", r"\relax ü木.txt"];

fn folder_with_names() -> Folder {
    let folder = Folder::new();
    NAMES.iter().for_each(|name| folder.write(name, "00 01 11 10"));
    folder
}

#[test]
fn a_row_is_the_document_of_measure() {
    let table = dat(&["table", "rpgc", "lazy", "00,01,11", "--sizes", "3..4", "--json"]).json();
    let rows = table["rows"].as_array().unwrap();
    let sources = ["rpgc(3)", "rpgc(4)", "lazy(4)", "00,01,11"];
    assert_eq!(rows.len(), sources.len());
    for (row, source) in rows.iter().zip(sources) {
        let mut expected = dat(&["measure", source, "--json"]).json();
        expected["source"] = source.into();
        assert_eq!(*row, expected);
    }
    assert_eq!(table["missing"][0]["source"], "lazy(3)");
}

#[test]
fn every_format_has_the_exact_fractions() {
    let table = |format: &[&str]| {
        dat(&[&["table", "rpgc(8)", "binary", "--sizes", "8,100"], format].concat()).ok()
    };
    for format in [&[][..], &["--markdown"], &["--latex"], &["--csv"]] {
        assert!(["87/16", "255/128"].iter().all(|mean| table(format).contains(mean)), "{format:?}");
    }
    let row = "| `binary(100)` | 100 | 2^100 | 1 | ≈ 2.0000 | 100 | ≈ 2.0000 | 100 |";
    assert!(table(&["--markdown"]).contains(row));
    let csv = table(&["--csv"]);
    let mut reader = csv::Reader::from_reader(csv.as_bytes());
    let column = reader.headers().unwrap().iter().position(|name| name == "average_reads_exact");
    let last = reader.records().last().unwrap().unwrap();
    assert_eq!(last[column.unwrap()], format!("{}/{}", (1u128 << 100) - 1, 1u128 << 99));
}

#[test]
fn new_columns_of_csv_follow_the_released_ones_and_hold_one_value_each() {
    let csv = dat(&["table", "rpgc", "--sizes", "4", "--csv"]).ok();
    let headings: Vec<&str> = csv.lines().next().unwrap().split(',').collect();
    assert_eq!(headings[18..23], ["leaves", "nodes", "method", "believed_tree", "limit"]);
    assert!(headings[23..].contains(&"random_word_reads_high"));
}

#[test]
fn what_a_table_lacks_is_said() {
    let too_wide =
        dat(&["table", "binary", "--sizes", "2,2^21"]).fails(3, "no row for binary(2097152)");
    assert!(too_wide.stdout.contains("Left out: 1 counter that reached a limit"));
    dat(&["table", "rgpc(d)"]).fails(2, "did you mean `rpgc`");
    dat(&["table", "--sizes", "4"]).fails(2, "FAMILY");
    dat(&["table", "rpgc", "--all"]).fails(2, "cannot be used with");
}

#[test]
fn names_stay_text_in_markdown_and_csv() {
    let folder = folder_with_names();
    let table = |format| folder.dat(&[&["table", format], &NAMES[..]].concat()).ok();
    assert!(table("--markdown").contains(r"| ``` [x]`y``\|<b>*z*--.txt ``` | 2 |"));
    let csv = table("--csv");
    let mut reader = csv::Reader::from_reader(csv.as_bytes());
    let sources: Vec<String> =
        reader.records().map(|record| record.unwrap()[0].to_owned()).collect();
    assert_eq!(sources, [&format!("'{}", NAMES[0]), NAMES[1], NAMES[2]]);
}

/// The text of each page, without its spaces. Fails on any error, overfull box or lost character.
fn typeset(folder: &Folder, document: &str) -> Vec<String> {
    folder.write("paper.tex", document);
    let run = |program: &str, arguments: &[&str]| {
        let output = Command::new(program).args(arguments).current_dir(folder.path(".")).output();
        let output = output.unwrap();
        let printed = String::from_utf8_lossy(&output.stdout).into_owned();
        assert!(output.status.success(), "{printed}");
        printed
    };
    run("pdflatex", &["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "paper"]);
    let log = std::fs::read(folder.path("paper.log")).unwrap();
    let log = String::from_utf8_lossy(&log);
    assert!(!log.contains("Overfull") && !log.contains("Missing character"), "{log}");
    let text = run("pdftotext", &["-raw", "paper.pdf", "-"]);
    text.split_terminator('\u{c}').map(|page| page.split_whitespace().collect()).collect()
}

fn article(points: u8, preamble: &str, body: &str) -> String {
    format!(
        "\\documentclass[{points}pt]{{article}}{preamble}\\begin{{document}}\n{body}\n\\end{{document}}"
    )
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn tables_fit_an_article() {
    let folder = folder_with_names();
    let long_name = "W".repeat(200);
    folder.write(&long_name, "0 1");
    let latex =
        |arguments: &[&str]| folder.dat(&[&["table", "--latex"], arguments].concat()).stdout;
    let tables = [
        (latex(&["--all", "--max-work", "2e7"]), "Chakraborty"),
        (latex(&["binary", "lucal", "--sizes", "2..70"]), "lucal(70)"),
        (latex(&[&long_name, "binary(32)", "lazy(32)"]), "WWW"),
        (latex(&NAMES), "&c%d#e$f{g}~h^i.txt"),
        (latex(&NAMES), r"\relax"),
    ];
    for points in [10, 11, 12] {
        let body: String = tables.iter().map(|(table, _)| table.as_str()).collect();
        let text = typeset(&folder, &article(points, "", &body)).concat();
        for (_, expected) in &tables {
            assert!(text.contains(expected), "{expected} at {points} points");
        }
    }
}

#[test]
#[ignore = "needs Graphviz, pdflatex and pdftotext"]
fn a_tikz_tree_is_one_page_and_can_be_pasted() {
    let folder = Folder::new();
    let name = r"\end{tikzpicture} 100% $_#&^~ 木";
    let tree = serde_json::json!({"format": "dat", "version": 1, "bits": 1, "start": "0", "root": 0,
        "nodes": [{"set": [[0, 1]]}], "name": name});
    folder.write("named.json", tree.to_string());
    let mut pictures = String::new();
    for (arguments, expected) in [
        (&["rpgc(4)", "--word", "0110"][..], "3reads,1write"),
        (&["brgc(6)"], "brgc(6)"),
        (&["binary(40)"], "b38"),
        (&["brgc(70)", "--depth", "2"], "foldedbelowdepth2of70"),
        (&["brgc(4)", "--shared", "--word", "0110"], "drawnonce"),
        (&["named.json"], r"\end{tikzpicture}100%$"),
    ] {
        let document = folder.dat(&[&["draw", "--to", "tikz"], arguments].concat()).ok();
        let pages = typeset(&folder, &document);
        assert!(pages.len() == 1 && pages[0].contains(expected), "{arguments:?}: {pages:?}");
        let (from, to) =
            (document.find(r"\begin{tikzpicture}"), document.find(r"\end{tikzpicture}"));
        pictures += &format!("{}\\end{{tikzpicture}}\n\n", &document[from.unwrap()..to.unwrap()]);
    }
    typeset(&folder, &article(12, r"\usepackage{tikz}", &pictures));
}
