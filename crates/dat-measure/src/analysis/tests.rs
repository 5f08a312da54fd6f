//! The policy, with stand-in methods that only spend work.

use dat_model::{Error, Journal, Limit, Limits, Result};

use super::{Policy, Resumable, Status, UNLIMITED, method};

const SECOND: u64 = 1_000_000_000;
const NEVER: u64 = u64::MAX;

/// The name of the method that has answered.
type Winner = Option<&'static str>;

/// Answers after `work` in all, and says `status` after every other turn.
fn steady(
    policy: &Policy,
    name: &'static str,
    work: u64,
    status: Status,
) -> impl Resumable<Winner> {
    let mut left = work;
    method(name, move |winner: &mut Winner, budget| {
        policy.spend(budget.min(left));
        left -= budget.min(left);
        *winner = (left == 0).then_some(name);
        Ok(status)
    })
}

/// Answers in the first turn that has `work`, and keeps nothing from shorter ones.
fn restarting(policy: &Policy, work: u64) -> impl Resumable<Winner> {
    method("restarting", move |winner: &mut Winner, budget| {
        if budget < work {
            return Err(super::TURN_OVER.into());
        }
        policy.spend(work);
        *winner = Some("restarting");
        Ok(Status::Finished)
    })
}

fn failing(name: &'static str, error: fn() -> Error) -> impl Resumable<Winner> {
    method(name, move |_: &mut Winner, _| Err(error()))
}

fn race(policy: &Policy, methods: &mut [&mut dyn Resumable<Winner>]) -> Result<Winner> {
    let mut winner = None;
    policy.settle("the question", &mut winner, Option::is_some, methods).map(|()| winner)
}

fn policy() -> Policy {
    Policy::new(&Limits::default())
}

/// From a tenth of a second to some hours.
fn costs() -> impl Iterator<Item = u64> {
    std::iter::successors(Some(SECOND / 10), |work| Some(work + work / 7)).take(90)
}

#[test]
fn the_best_method_wins_at_a_small_multiple_of_its_work_wherever_it_is_listed() {
    for (work, place) in costs().flat_map(|work| [0, 1, 2].map(|place| (work, place))) {
        let policy = policy();
        let mut methods: [&mut dyn Resumable<_>; 3] = [
            &mut steady(&policy, "best", work, Status::Paused),
            &mut steady(&policy, "rival", NEVER, Status::Paused),
            &mut steady(&policy, "trailing", NEVER, Status::Behind),
        ];
        methods.rotate_right(place);
        assert_eq!(race(&policy, &mut methods).unwrap(), Some("best"));
        assert!(policy.spent() <= 3 * work, "{work} took {}", policy.spent());
    }
}

#[test]
fn a_method_that_is_behind_or_must_begin_again_still_wins() {
    for work in costs() {
        let policy = policy();
        let mut rival = steady(&policy, "rival", NEVER, Status::Paused);
        let winner =
            race(&policy, &mut [&mut rival, &mut steady(&policy, "late", work, Status::Behind)]);
        assert!(winner.unwrap() == Some("late") && policy.spent() <= 13 * work);

        let before = policy.spent();
        let winner = race(&policy, &mut [&mut rival, &mut restarting(&policy, work)]);
        assert!(winner.unwrap() == Some("restarting") && policy.spent() - before <= 9 * work);
    }
}

#[test]
fn a_method_that_is_cut_off_loses_little_more_work_than_it_needs() {
    for work in costs() {
        let (policy, mut lost) = (policy(), 0);
        let mut cut_off = method("cut off", |winner: &mut Winner, budget| {
            *winner = (budget >= work).then_some("cut off");
            lost += if budget < work { budget } else { 0 };
            Ok(Status::CutOff)
        });
        let mut rival = steady(&policy, "rival", NEVER, Status::Behind);
        assert_eq!(race(&policy, &mut [&mut rival, &mut cut_off]).unwrap(), Some("cut off"));
        drop(cut_off);
        assert!(lost <= work + work / 2, "{work} lost {lost}");
    }
}

#[test]
fn a_method_that_is_behind_and_counts_no_work_does_not_starve_the_others() {
    let policy = policy();
    let mut idle = method("idle", |_: &mut Winner, _| Ok(Status::Behind));
    let mut slow = steady(&policy, "slow", SECOND, Status::Paused);
    assert_eq!(race(&policy, &mut [&mut idle, &mut slow]).unwrap(), Some("slow"));
}

#[test]
fn a_method_that_cannot_pause_waits_until_the_others_have_had_as_much() {
    for (rival_work, expected) in [(9 * SECOND, "rival"), (16 * SECOND, "whole")] {
        let policy = policy();
        let mut whole = method("whole", |winner: &mut Winner, budget| {
            *winner = (budget >= 10 * SECOND).then_some("whole");
            Ok(Status::Needs(10 * SECOND))
        });
        let mut rival = steady(&policy, "rival", rival_work, Status::Paused);
        assert_eq!(race(&policy, &mut [&mut whole, &mut rival]).unwrap(), Some(expected));
    }
}

#[test]
fn a_method_that_knows_its_end_is_slowed_by_less() {
    for work in costs() {
        let (policy, mut left) = (policy(), work);
        let mut sure = method("sure", |winner: &mut Winner, budget| {
            policy.spend(budget.min(left));
            left -= budget.min(left);
            *winner = (left == 0).then_some("sure");
            Ok(Status::Within(left))
        });
        race(&policy, &mut [&mut sure, &mut steady(&policy, "rival", NEVER, Status::Paused)])
            .unwrap();
        assert!(policy.spent() <= work + work / 2, "{work} took {}", policy.spent());
    }
}

#[test]
fn a_limit_on_size_ends_one_method_and_the_last_one_left_is_not_interrupted() {
    let (policy, mut budgets) = (policy(), Vec::new());
    let mut last = method("last", |winner: &mut Winner, budget| {
        budgets.push(budget);
        *winner = Some("last");
        Ok(Status::Finished)
    });
    let mut large = failing("large", || Limit::Nodes(5).into());
    assert_eq!(race(&policy, &mut [&mut large, &mut last]).unwrap(), Some("last"));
    drop(last);
    assert_eq!(budgets, [UNLIMITED]);
}

#[test]
fn an_interrupt_or_a_fault_ends_the_question() {
    let errors: [fn() -> Error; 2] = [|| Limit::Interrupted.into(), || Error::invalid("bad")];
    for error in errors {
        let policy = policy();
        let mut easy = steady(&policy, "easy", 1, Status::Paused);
        let outcome = race(&policy, &mut [&mut failing("first", error), &mut easy]);
        assert_eq!((outcome.unwrap_err().kind(), policy.spent()), (error().kind(), 0));
    }
}

#[test]
fn an_allowance_bounds_all_methods_together() {
    let policy = policy();
    let mut slow = steady(&policy, "slow", 2 * SECOND, Status::Paused);
    let mut endless = steady(&policy, "endless", NEVER, Status::Paused);
    let mut ask =
        |work| policy.within(work, || race(&policy, &mut [&mut slow, &mut endless])).unwrap();
    assert_eq!((ask(SECOND), policy.spent()), (None, SECOND));
    assert_eq!(ask(9 * SECOND), Some(Some("slow")));
}

#[test]
fn the_journal_says_why_each_method_stopped_and_which_limit_to_raise() {
    let journal = Journal::new();
    let policy = Policy::new(&Limits::default().with_journal(journal.clone()));
    let methods: &mut [&mut dyn Resumable<_>] = &mut [
        &mut method("other", |_: &mut Winner, _| Ok(Status::NoUse)),
        &mut failing("large", || Limit::Nodes(5).into()),
        &mut failing("long", || Limit::Work(7).into()),
    ];
    assert_eq!(race(&policy, methods).unwrap_err().limit(), Some(Limit::Work(7)));
    let nodes = "reached the limit of 5 stored nodes; `max_nodes=…` raises it";
    assert_eq!(
        journal.tried_before(Limit::Work(7)),
        Some(format!("tried for the question: large ({nodes}), long"))
    );
    assert_eq!(journal.tried_before(Limit::Work(8)), None);
    let text = journal.to_string();
    assert!(text.contains("  other  work 0.0 M  1 turn  does not apply\n"), "{text}");
}
