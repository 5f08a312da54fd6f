//! Reading what an outside solver printed. `agreement.rs` covers good models.

use dat_model::ErrorKind;
use dat_search::{Formula, Outcome, Problem, Proof};

fn formula() -> Formula {
    Formula::new(&Problem::new(2, 2, 1)).unwrap()
}

#[test]
fn a_solver_may_say_no_or_give_up() {
    for text in ["c hello\ns UNSATISFIABLE\n", "UNSAT\r\n"] {
        assert!(matches!(formula().read_answer(text), Ok(Outcome::Impossible(Proof::Reported))));
    }
    for text in ["s UNKNOWN\n", "INDET\n", "c UNKNOWN\n"] {
        assert!(matches!(formula().read_answer(text), Ok(Outcome::Stopped { best: None, .. })));
    }
}

#[test]
fn a_bad_answer_is_refused_with_its_cause() {
    for (text, cause) in [
        ("", "no model"),
        ("s SATISFIABLE\n", "no model"),
        ("s SATISFIABLE\nv 1 2 0\n", "does not satisfy clause"),
        ("v 1\nv -1 0\n", "line 2: variable 1 is both"),
        ("v 999999 0\n", "past the formula's last"),
        ("v -2147483648 0\n", "past the formula's last"),
        ("p cnf 1 1\n", "line 1: expected a solver's answer"),
        ("s UNSATISFIABLE\nv 1 0\n", "does not say SATISFIABLE"),
        ("s SATISFIABLE\ns UNSATISFIABLE\n", "line 2: UNSATISFIABLE contradicts"),
    ] {
        let error = formula().read_answer(text).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Invalid);
        assert!(error.to_string().contains(cause), "{text:?}: {error}");
    }
}
