//! `dat draw`, `dat explore` and `dat plot`. What is in the pictures is tested in `dat-render`.

use serde_json::{Value, json};

use crate::common::{Folder, dat};

/// 00 → 01 → 01 → …
const NEVER_RETURNS: &str = r#"{"format": "dat", "version": 1, "bits": 2, "start": "00", "root": 0, "nodes": [{"set": [[0, 1]]}]}"#;

#[test]
fn draw_writes_dot_for_every_kind_of_source() {
    let folder = Folder::new();
    let dot = folder.dat(&["draw", "rpgc(4)", "--word", "0110"]).ok();
    assert!(dot.starts_with("digraph") && dot.contains("0110 → 0111: 3 reads, 1 write"));
    folder.dat(&["build", "rpgc(4)", "-o", "tree.dat"]).ok();
    folder.dat(&["draw", "tree.dat", "--word", "0110", "-o", "tree.dot"]).ok();
    assert_eq!(folder.read("tree.dot"), dot);
    let of_list = folder.dat_with_input(&["draw", "-", "--word", "11"], "00\n01\n11\n10\n").ok();
    assert!(of_list.contains("11 → 10"));
}

#[test]
fn folding_is_announced_in_the_picture_and_beside_it() {
    let note = "8 subtrees are folded below depth 3 of 16";
    let folded = dat(&["draw", "rpgc(16)", "--depth", "3"]);
    assert!(folded.stderr.contains(note) && folded.ok().contains(note));
    let report = dat(&["draw", "rpgc(16)", "--depth", "3", "-o", "top.dot", "--json"]).json();
    assert_eq!(report, json!({"file": "top.dot", "notes": [note]}));
    assert_eq!(dat(&["draw", "rpgc(4)", "--depth", "4"]).stderr, "");
}

#[test]
fn a_drawing_that_is_too_large_points_to_the_flags_and_keeps_the_old_file() {
    let folder = Folder::new();
    folder.write("old.svg", "old");
    folder
        .dat(&["draw", "brgc(10)", "-o", "old.svg"])
        .fails(3, "2000 nodes")
        .fails(3, "--depth N or --shared");
    folder.dat(&["draw", "brgc(64)"]).fails(3, "--depth N or --shared");
    folder.dat(&["draw", "brgc(64)", "--tracks", "-o", "old.svg"]).fails(3, "--steps");
    assert_eq!(folder.read("old.svg"), "old");
    folder.dat(&["draw", "brgc(64)", "--shared"]).ok();
}

#[test]
fn advice_does_not_repeat_what_was_typed() {
    for (flags, advice) in [
        (&["--shared"][..], "(try --depth N)"),
        (&["--depth", "40"], "(try a smaller --depth, or --shared)"),
        (&["--depth", "40", "--shared"], "(try a smaller --depth)"),
        (&["--tracks", "--steps", "1e6"], "(try fewer --steps)"),
    ] {
        dat(&[&["draw", "brgc(64)", "--to", "svg"], flags].concat()).fails(3, advice);
    }
}

#[test]
fn a_missing_graphviz_says_what_to_install() {
    let folder = Folder::new();
    let mut command = folder.command(&["draw", "rpgc(4)", "-o", "tree.svg"]);
    let output = command.env("PATH", folder.path("nowhere")).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("apt install graphviz"));
    assert!(!folder.path("tree.svg").exists());
}

#[test]
#[ignore = "needs Graphviz"]
fn the_file_name_or_a_flag_chooses_the_format() {
    let folder = Folder::new();
    for (name, magic) in
        [("a.svg", &b"<?xml"[..]), ("a.PNG", b"\x89PNG"), ("a.pdf", b"%PDF"), ("a.gv", b"digraph")]
    {
        folder.dat(&["draw", "rpgc(4)", "-o", name]).ok();
        assert!(std::fs::read(folder.path(name)).unwrap().starts_with(magic), "{name}");
    }
    assert!(folder.dat(&["draw", "rpgc(4)", "--to", "svg"]).ok().contains("<svg"));
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs Graphviz"]
fn without_fonts_no_text_is_lost_in_silence() {
    let folder = Folder::new();
    folder.write(
        "fonts.conf",
        format!("<fontconfig><dir>{}</dir></fontconfig>", folder.path("").display()),
    );
    let without_fonts = |flags: &[&str]| {
        let mut command = folder.command(&[&["draw", "rpgc(2)", "--to", "png"], flags].concat());
        command.env("FONTCONFIG_FILE", folder.path("fonts.conf")).output().unwrap()
    };
    assert!(String::from_utf8_lossy(&without_fonts(&[]).stderr).contains("no fonts"));
    let with_fonts = folder.command(&["draw", "rpgc(2)", "--to", "png", "--tracks"]).output();
    assert!(without_fonts(&["--tracks"]).stdout == with_fonts.unwrap().stdout);
}

#[test]
fn bad_requests_are_refused() {
    for (arguments, cause) in [
        (&["draw", "rpgc(4)", "--word", "01"][..], "--word: the word has 2 bits"),
        (&["draw", "rpgc(4)", "-o", "a.jpg"], ".dot, .svg, .png or .pdf"),
        (&["draw", "rpgc(4)", "--disc", "-o", "a.tex"], "only as .svg, .png or .pdf"),
        (&["draw", "rpgc(4)", "--disc", "--to", "tikz"], "only as SVG, PNG or PDF"),
        (&["draw", "rpgc(4)", "--disc", "--tracks"], "cannot be used with"),
        (&["draw", "rpgc(4)", "--tracks", "--depth", "2"], "cannot be used with"),
        (&["draw", "rpgc(4)", "--steps", "2"], "--tracks"),
        (&["draw", "johnson(4)", "--disc", "--to", "dxf"], "--diameter"),
        (&["explore", "rpgc(4)", "-o", "tree.json"], "only as .html"),
        (&["plot", "-o", "a.dot"], "only as .svg"),
        (&["plot", "--json", "-o", "-"], "cannot share standard output"),
        (&["plot", "rgpc(d)"], "did you mean `rpgc`"),
        (&["plot", "layered"], "write out layered(d, c)"),
        (&["plot", "--sizes", "8..2"], "runs backwards"),
        (&["plot", "--sizes", "1..2^60"], "at most 4096 sizes"),
    ] {
        assert_eq!(dat(arguments).fails(2, cause).stdout, "");
    }
}

#[test]
fn tracks_and_discs_say_how_much_they_show() {
    assert!(
        dat(&["draw", "cycle(10)", "--disc"]).ok().contains("the whole cycle: 10 words of 4 bits")
    );
    let unstorable = dat(&["draw", "rpgc(1000)", "--tracks", "--steps", "63"]).ok();
    assert!(unstorable.contains("only the first 64 words of 1000 bits"));
    Folder::new()
        .dat_with_input(&["draw", "-", "--tracks"], NEVER_RETURNS)
        .fails(1, "never returns");
}

#[test]
fn tracks_keep_to_the_limits() {
    let tracks = |flags: &[&str]| dat(&[&["draw", "brgc(14)", "--tracks"], flags].concat());
    assert_eq!(tracks(&["--timeout", "0", "--max-words", "4"]).fails(3, "limit").stdout, "");
    tracks(&["--timeout", "0"]).fails(3, "--timeout");
    tracks(&["--max-words", "4"]).fails(3, "--max-words");
    tracks(&["--max-words", "4", "--steps", "4"]).fails(3, "--max-words");
}

#[test]
fn a_single_track_code_is_drawn_with_its_sensors() {
    let disc = |source| dat(&["draw", source, "--disc", "--single-track"]);
    assert_eq!(disc("single_track(30, 5)").ok().matches(r#"class="sensor""#).count(), 5);
    disc("brgc(3)").fails(1, "not a single-track code");
}

#[test]
fn these_pictures_need_no_other_program() {
    let folder = Folder::new();
    for (arguments, name, magic) in [
        (&["draw", "rpgc(3)"][..], "tree.tex", &b"% A standalone"[..]),
        (&["draw", "rpgc(3)", "--no-graphviz"], "tree.png", b"\x89PNG"),
        (&["draw", "rpgc(3)", "--tracks"], "tracks.png", b"\x89PNG"),
        (&["draw", "rpgc(3)", "--disc"], "disc.pdf", b"%PDF"),
        (&["plot", "rpgc", "--sizes", "2..4"], "plot.PDF", b"%PDF"),
        (&["plot", "rpgc", "--sizes", "2..4", "--to", "png"], "plot", b"\x89PNG"),
    ] {
        let mut command = folder.command(&[arguments, &["-o", name]].concat());
        assert!(command.env("PATH", folder.path("nowhere")).status().unwrap().success(), "{name}");
        assert!(std::fs::read(folder.path(name)).unwrap().starts_with(magic), "{name}");
    }
}

#[test]
fn a_file_with_no_name_in_it_goes_by_its_own() {
    let folder = Folder::new();
    folder.write("pins.txt", "00 01 11 10");
    assert!(folder.dat(&["explore", "./pins.txt"]).ok().contains(r#""name":"pins.txt""#));
    assert!(folder.dat(&["draw", "./pins.txt", "--disc"]).ok().contains("<title>pins.txt:"));
}

#[test]
fn the_page_carries_the_figures_or_says_that_it_lacks_them() {
    let folder = Folder::new();
    let report = folder.dat(&["explore", "rpgc(8)", "-o", "page.html", "--json"]).json();
    assert_eq!(report["figures"], folder.dat(&["measure", "rpgc(8)", "--json"]).json());
    assert!(folder.read("page.html").contains(r#""exact":"87/16""#));
    let lasso = folder.dat_with_input(&["explore", "-"], NEVER_RETURNS).ok();
    assert!(lasso.contains(r#""length":null,"tail":"1","loop":"1""#));

    folder.dat(&["build", "linear(64)", "-o", "long.dat"]).ok();
    let unsettled = folder.dat(&["explore", "long.dat", "--timeout", "0.5"]);
    assert!(unsettled.stderr.contains("not known") && unsettled.ok().contains(r#""length":null"#));
}

fn points(report: &Value, series: usize) -> &[Value] {
    report["series"][series]["points"].as_array().unwrap()
}

#[test]
fn plotted_points_are_those_of_measure() {
    let report =
        dat(&["plot", "rpgc", "wine(n, 2)", "00,01,11,10", "--sizes", "2^3,4,8", "--json"]).json();
    let all = [0, 1, 2].map(|series| points(&report, series)).concat();
    let sources: Vec<&str> = all.iter().map(|point| point["source"].as_str().unwrap()).collect();
    assert_eq!(sources, ["rpgc(4)", "rpgc(8)", "wine(4, 2)", "wine(8, 2)", "00,01,11,10"]);
    for (point, source) in all.iter().zip(sources) {
        let figures = dat(&["measure", source, "--json"]).json();
        assert_eq!(
            (&point["bits"], &point["average_reads"]),
            (&figures["bits"], &figures["average_reads"])
        );
    }
}

#[test]
fn every_cost_is_plotted_as_measure_gives_it() {
    let figures = dat(&["measure", "lucal(6)", "--json"]).json();
    let costs =
        "average_reads worst_reads average_writes worst_writes height max_rules leaves nodes";
    for cost in costs.split(' ') {
        let report = dat(&["plot", "lucal", "--sizes", "6", "--cost", cost, "--json"]).json();
        assert!(!figures[cost].is_null() && points(&report, 0)[0][cost] == figures[cost], "{cost}");
    }
    dat(&["plot", "--cost", "worst"]).fails(2, "worst_reads");
}

#[test]
fn half_the_width_is_drawn_under_the_worst_reads_of_full_counters() {
    let plot = |family, more: &[&str]| {
        dat(&[&["plot", family, "--sizes", "9,13", "--cost", "worst_reads"], more].concat()).ok()
    };
    let quarter = plot("quarter", &[]);
    assert!(quarter.contains("Raskin") && quarter.contains("quarter(d) at d = 13: 11 (exact)"));
    assert!(!plot("rpgc", &[]).contains("6 log d"), "that is a bound on the average");
    for svg in [plot("quarter", &["--no-bounds"]), plot("johnson", &[])] {
        assert!(!svg.contains(r#"class="bound""#));
    }
}

#[test]
fn a_variable_is_not_looked_for_in_a_path() {
    let folder = Folder::new();
    folder.write("a d b", "0\n1\n");
    let report = folder
        .dat(&["plot", r#"composite(file("a d b"), brgc(d))"#, "--sizes", "2..3", "--json"])
        .json();
    assert_eq!(points(&report, 0).iter().map(|point| &point["bits"]).collect::<Vec<_>>(), [3, 4]);
}

#[test]
fn bounds_are_drawn_only_for_the_families_that_they_are_about() {
    let plot =
        |family, flags: &[&str]| dat(&[&["plot", family, "--sizes", "8,9"], flags].concat()).ok();
    assert!(plot("rpgc", &[]).contains("6 log d"));
    assert!(plot("layered(d,2)", &[]).contains("6 log^(3) d + 11 (premise not met)"));
    assert!(plot(" layered (n, 1) ", &[]).contains("6 log^(1) d + 11 (premise not met)"));
    for svg in [plot("rpgc", &["--no-bounds"]), plot("reverse(rpgc(d))", &[]), plot("rpgc(4)", &[])]
    {
        assert!(!svg.contains(r#"class="bound""#));
    }
}

#[test]
fn a_point_that_is_not_drawn_is_reported() {
    let folder = Folder::new();
    let undefined = folder.dat(&["plot", "lazy", "--sizes", "4..5", "--json"]);
    assert!(undefined.stderr.contains("no point for lazy(5)"));
    assert!(points(&undefined.json(), 0)[1]["reason"].as_str().unwrap().contains("power of two"));

    folder.dat(&["build", "linear(64)", "-o", "long.dat"]).ok();
    let arguments = ["plot", "long.dat", "binary(3)", "--timeout", "0.5", "-o", "plot.svg"];
    folder.dat(&arguments).fails(3, "no point for long.dat").fails(3, "--timeout");
    assert!(folder.read("plot.svg").contains("not measured: d = 64"));
}

#[test]
fn sizes_that_a_family_lacks_share_a_note() {
    let plot = dat(&["plot", "lazy", "--sizes", "2..15"]).fails(0, "no member at 11 of the sizes");
    assert_eq!(plot.stderr.lines().count(), 2);
}

#[test]
fn a_source_that_has_no_tree_is_not_plotted_as_nothing() {
    assert_eq!(dat(&["plot", "00,01,00,01"]).fails(1, "").stdout, "");
}

#[test]
fn every_default_family_exists_at_the_least_default_size() {
    let plot = dat(&["plot", "--sizes", "8"]);
    assert_eq!(plot.stderr, "");
    assert_eq!(plot.ok().matches("at d = ").count(), 7);
}
