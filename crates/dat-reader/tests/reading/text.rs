//! Files as people write them: each is read rightly, or refused with its line or the option it needs.

use dat_model::{Interrupt, Limit, Limits, Setting};

use crate::cases::{Case, GRAY, cases, mutated, notes, options, outcome, read};

#[test]
fn every_case_gives_its_words_or_its_error() {
    let mut failures = Vec::new();
    for case in cases() {
        let found = outcome(case.file, case.flags);
        let is_right = match case.expected.strip_prefix("error: ") {
            Some(parts) => {
                found.starts_with("error: ") && parts.split(" … ").all(|part| found.contains(part))
            }
            None => {
                found == case.expected
                    && notes(case.file, case.flags)[1..].concat().contains(case.note)
            }
        };
        failures.extend((!is_right).then(|| format!("{case:?}\n{found}\n")));
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn messages_name_options_and_an_error_has_its_place_and_hint_as_data() {
    for case in cases() {
        let error = match read(case.file, case.flags) {
            Ok(reading) => {
                assert!(
                    reading.notes.iter().all(|note| !note.contains(" --") || note.contains('"')),
                    "{case:?}"
                );
                continue;
            }
            Err(error) => error,
        };
        let message = error.to_string();
        assert!(!message.contains(" --"), "{message}");
        let line =
            message.strip_prefix("line ").and_then(|rest| rest.split(':').next()?.parse().ok());
        assert_eq!(error.line(), line, "{message}");
        if let Some(span) = error.span() {
            assert_eq!(Some(1 + case.file[..span.start].matches('\n').count()), line, "{message}");
        }
        assert!(error.hint().is_none_or(|hint| message.ends_with(hint)), "{message}");
        assert!(!message.contains("pass `") || !Setting::all_in(error.hint().unwrap()).is_empty());
    }
    let error = read("n,g\n0,00\n1,0q\n2,11", "").unwrap_err();
    assert_eq!(
        (error.span(), error.expected(), error.actual()),
        (Some(11..13), Some("a binary digit"), Some("q"))
    );
}

#[test]
fn wide_words_repeat_only_if_all_their_bits_do() {
    let asks = |file: &str| notes(file, "").concat().contains("--samples");
    assert!(!asks("0x0 0x10000000000000001 0x1 0x3"));
    assert!(asks("0x0 0x10000000000000001 0x10000000000000001 0x3"));
}

/// Each flag that `advice` offers, with each of the choices that it lists.
fn offers(advice: &str) -> Vec<String> {
    let listed = advice
        .split(", from ")
        .skip(1)
        .flat_map(|list| list.split(';').next().unwrap().split(", "));
    let choices: Vec<&str> =
        listed.map(|choice| choice.split(" (").next().unwrap().trim_matches('"')).collect();
    let spell = |setting: Setting<'_>| match setting.value {
        "…" => choices.iter().map(|choice| format!("{} {choice}", setting.to_flag())).collect(),
        "N" => (1..9).map(|number| format!("--{} {number}", setting.option)).collect(),
        _ => vec![setting.to_flag()],
    };
    Setting::all_in(advice).into_iter().flat_map(spell).collect()
}

#[test]
fn following_the_advice_leads_to_the_right_words() {
    // These say what no file shows, or join columns as only the user can.
    let is_unasked = |flags: &str| {
        [
            "--bits",
            "--lsb-first",
            "--transitions",
            "--radix 16",
            "--reset",
            "[",
            "--select G",
            ",",
            "3-1",
        ]
        .iter()
        .any(|flag| flags.contains(flag))
    };
    let (mut followed, mut failures) = (0, Vec::new());
    for case in
        cases().filter(|case| !case.expected.starts_with("error") && !is_unasked(case.flags))
    {
        let advice = match read(case.file, "") {
            _ if outcome(case.file, "") == case.expected
                || case.flags.matches("--").count() > 1 =>
            {
                continue;
            }
            Ok(reading) => reading.notes.join("; "),
            Err(error) => error.hint().unwrap_or_default().to_owned(),
        };
        followed += 1;
        if !offers(&advice).iter().any(|flags| outcome(case.file, flags) == case.expected) {
            failures.push(format!("{case:?}\n{advice}\n"));
        }
    }
    assert!(followed > 40 && failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn a_list_that_ends_in_no_word_is_not_called_a_decode_table() {
    let run = "#define S0 0\n#define S1 1\n#define S2 3\n#define S3 2\n#define S4 ";
    for file in [format!("{run}(S3|4)"), format!("{run}S3 + 4"), "s[] = {0,1,3,2,LAST};".into()] {
        let found = outcome(&file, "");
        assert!(found.starts_with("error") && !found.contains("--positions"), "{found}");
    }
}

#[test]
fn a_declaration_that_fits_gets_no_note() {
    for file in [
        "int s[4] = {0, 1, /* a, b */ 3, 2,};",
        "int s[4][2] = {{0, 0}, {0, 1}, {1, 1}, {1, 0}};",
        "int pins[2];\nint s[] = {0, 1, 3, 2};",
        "s[8] = [0, 1, 3, 2]",
        "logic [1:0] G [0:3] = '{0, 1, 3, 2};",
    ] {
        assert_eq!(notes(file, "").len(), 1, "{file}");
    }
}

#[test]
fn encodings_line_ends_and_titles_change_nothing() {
    let names_a_line = |case: &Case| case.flags.starts_with("--select 4");
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(unit).collect::<Vec<u8>>()
    };
    let mut failures = Vec::new();
    for case in cases().filter(|case| !case.expected.starts_with("error") && !names_a_line(case)) {
        let (flags, expected, file) = (case.flags, case.expected, case.file);
        let mut forms = vec![
            format!("\u{feff}{file}\n").into_bytes(),
            file.replace('\n', "\r\n").into_bytes(),
            file.replace('\n', "\r").into_bytes(),
            format!("\n\n{}\n\n", file.replace('\n', " \n\n")).into_bytes(),
            utf16(&format!("\u{feff}{file}"), u16::to_le_bytes),
            utf16(&format!("\u{feff}{file}"), u16::to_be_bytes),
        ];
        if !file.starts_with(['{', '[', '$']) {
            for title in [
                "# 3 bits, 8 words",
                "Gray code",
                "3-bit Gray code, version 2\n====",
                "Table 1: the 3 bit code",
            ] {
                forms.push(format!("{title}\n{file}").into_bytes());
            }
        }
        for form in forms {
            let found = outcome(&form, flags);
            failures.extend(
                (found != expected)
                    .then(|| format!("{:?}\n{found}\n", String::from_utf8_lossy(&form))),
            );
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn other_encodings_are_read_and_binary_files_refused() {
    assert_eq!(outcome(b"Z\xe4hler\n00\n01\n", ""), "00 01");
    assert_eq!(outcome(b"0\x00,\x001\x00", ""), "0 1");
    assert_eq!(outcome("\x1b[0;32mg=00\x1b[0m\ng=\x1b[1m01\x1b[m", ""), "00 01");
    assert_eq!(outcome(b"00\r\n01\r\n\x1a", ""), "00 01");
    assert!(outcome(b"00\n01\x00\n", "").contains("line 2 has the control character"));
    assert!(outcome(b"PK\x03\x04", "").contains("save the list as CSV"));
}

#[test]
fn notes_say_what_was_read_and_what_was_not() {
    let notes = |file: &str| notes(file, "").join("\n");
    assert_eq!(
        notes("Encoder\nstep,code\n0,00\n1,01\n2,11\n3,10\n4,00\n\nend of table"),
        "read 4 words of 2 bits in binary, from column 2 (\"code\"): 00, 01, 11, 10\n\
         skipped the text above the list, line 1: \"Encoder\"\n\
         skipped the text below the list, line 9: \"end of table\"\n\
         the last word repeats the first: it closes the cycle, and is not counted unless you pass --keep-last"
    );
    assert!(notes("0,1,0,2,0,1,0,2").contains("--transitions"));
    assert!(notes("0,1,3,7,17,16,14,10").contains("--radix 16"));
    assert!(!notes("2,6,7,5,4,12,13,15,14,10").contains("--radix"));
    assert!(notes("gray,position\n00,0\n01,1\n10,3\n11,2").contains("out of place"));
    assert!(notes("0102010301020103").contains("--transitions"));
    assert!(!notes("0,1,3,2,6,7,5,4").contains("--transitions"));
    assert!(
        notes("0 000\n1 001\n2 011\n4 110\n5 111\n6 101").contains("not go up by one on line 4")
    );
}

#[test]
fn wide_words_are_read_in_every_base() {
    let expected = format!("{:0>101} 1{:0>100}", 1, 1);
    for file in
        [expected.clone(), format!("0x1, 0x1{:0>25}", 1), format!("1\n{}", (1u128 << 100) + 1)]
    {
        assert_eq!(outcome(&file, ""), expected);
    }
    assert_eq!(outcome(&expected, "--lsb-first"), format!("1{:0>100} 1{:0>100}", 0, 1));
}

#[test]
fn rows_past_the_sample_are_held_to_it() {
    let rows = |row: fn(u32) -> String| (0..1 << 15).map(row).collect::<String>();
    let column = rows(|step| format!("{:015b}\n", step ^ step >> 1));
    assert_eq!(read(&column, "").unwrap().list.line((1 << 15) - 1), Some(1 << 15));
    for (file, fault) in [
        (&column, "000000000000002"),
        (&column, "0101"),
        (&rows(|step| format!("{step},{}\n", step ^ step >> 1)), "7"),
    ] {
        assert!(outcome(format!("{file}{fault}\n"), "").starts_with("error: line 32769: "));
    }
}

#[test]
fn limits_are_kept_exactly() {
    let mut limits = Limits::default();
    limits.max_words = 4;
    let limit = |file: &str, flags| {
        dat_reader::read(file.as_bytes(), &options(flags), &limits).err().map(|error| error.limit())
    };
    assert_eq!(limit("0,1,3,2,0", ""), None);
    assert_eq!(limit("0,1,0,1", "--transitions"), None);
    assert_eq!(limit("0,1,3,2,6", ""), Some(Some(Limit::Words(4))));
    assert_eq!(limit("0,1,0,2", "--transitions"), Some(Some(Limit::Words(4))));
    assert_eq!(limit("0 1 3 2 0 0 1 3 2 0 1 3", "--samples"), None);
    let (mif, vcd) = (
        "CONTENT BEGIN [0..",
        "$var reg 3 ! q $end $enddefinitions $end b0 ! #1 b1 ! #2 b11 ! #3 b10 ! #4",
    );
    assert_eq!(limit(&format!("{mif}3] : 0 1 3 2; END;"), ""), None);
    assert_eq!(limit(&format!("{vcd} b0 ! #5 b1 !"), ""), None);
    for (file, flags) in [
        (&*format!("{mif}FFFFFFFFFF] : 0; END;"), ""),
        (&format!("{vcd} b110 !"), ""),
        ("0 1 3 2 0 1 3 2 6", "--samples"),
        ("memory_initialization_vector=0 1 3 2 6;", ""),
        ("@0 0 1 3 2 6", ""),
        ("g=0\ng=1\ng=3\ng=2\ng=6", ""),
        ("1 2 3 4 0", "--successors"),
        ("0 0 0 1 1\n0 1 1 1 0", "--transpose"),
    ] {
        assert_eq!(limit(file, flags), Some(Some(Limit::Words(4))), "{file}");
    }
    assert_eq!(limit("WIDTH = 1048577; CONTENT BEGIN 0 : 0; END;", ""), Some(Some(Limit::Bits)));
    assert_eq!(
        limit("$var reg 1048577 ! q $end $enddefinitions $end", ""),
        Some(Some(Limit::Bits))
    );
    assert_eq!(limit("0,1048576", "--transitions"), Some(Some(Limit::Bits)));
    assert_eq!(limit("0,1", "--bits 1048577"), Some(Some(Limit::Bits)));
    assert_eq!(limit("99999999999999999999'b0", ""), Some(Some(Limit::Bits)));
}

#[test]
fn every_reader_notices_an_interrupt() {
    let interrupt = Interrupt::new();
    let limits = Limits::default().with_interrupt(interrupt.clone());
    interrupt.raise();
    for case in cases().filter(|case| !case.expected.starts_with("error")) {
        let error = dat_reader::read(case.file.as_bytes(), &options(case.flags), &limits).err();
        assert_eq!(error.and_then(|error| error.limit()), Some(Limit::Interrupted), "{case:?}");
    }
}

/// `DAT_FUZZ_ROUNDS=1000000 cargo test -p dat-reader mutated` runs for minutes.
#[test]
fn mutated_files_never_panic() {
    let rounds = dat_testkit::fuzz_rounds(2_000);
    let cases: Vec<_> = cases().collect();
    let mut accepted = 0;
    for seed in 0..rounds {
        let mut rng = fastrand::Rng::with_seed(seed);
        let case = rng.choice(&cases).unwrap();
        let donor = rng.choice(&cases).unwrap();
        let bytes = mutated(case.file, if rng.bool() { case.file } else { donor.file }, &mut rng);
        let flags = if rng.bool() { case.flags } else { donor.flags };
        let result =
            std::panic::catch_unwind(|| read(&bytes, flags).map(|reading| reading.list.len()).ok());
        let length =
            result.unwrap_or_else(|_| panic!("{flags} {:?}", String::from_utf8_lossy(&bytes)));
        assert_ne!(length, Some(0));
        accepted += u64::from(length.is_some());
    }
    assert!(accepted > rounds / 20, "the mutations reach the last stage");
}

#[test]
fn one_bad_digit_is_never_read_past() {
    for Case { flags, file, .. } in cases().filter(|case| case.expected == GRAY) {
        for word in ["000", "110", "100"].into_iter().filter(|word| file.matches(word).count() == 1)
        {
            for bad in
                [word.replacen('0', "O", 1), format!("{}2", &word[..2]), format!("{}x", &word[..2])]
            {
                let file = file.replace(word, &bad);
                // A recording may begin with an unknown, and says that it skipped it.
                let is_noted = || bad == "00x" && notes(&file, flags).concat().contains("unknown");
                assert!(
                    read(&file, flags).is_err() || is_noted(),
                    "{file}\n{}",
                    outcome(&file, flags)
                );
            }
        }
    }
}
