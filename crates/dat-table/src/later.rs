//! What is claimed for the counters that the thesis cites, that were published since, or that are new here.

use dat_model::{Fraction, Natural};

use crate::rivalry::Rival;
use crate::row::{Claims, Size, just_below, real, whole};

pub(crate) fn rows() -> Vec<(Claims, Rival)> {
    let lucal = Claims::new(13, "Lucal", ["d", "1", "3 - 2^(2-d)", "d", "2"])
        .at([8, 64, 1000], |d| full("lucal", d, just_below(3, d - 2), d, 2));
    let brodal = Claims::new(14, "Brodal et al., all words", ["d", "1", "d - 1", "d - 1", "3"])
        .at([4, 16, 64], |d| full("brodal", d, whole(d - 1), d - 1, 3));
    let frenette = Claims::new(17, "Frenette", ["d", "1", "d - 1", "d - 1", "1"])
        .at([5, 16, 64], |d| full("frenette", d, whole(d - 1), d - 1, 1));
    let logarithmic = ["d", "1 - O(d 2^-d)", "log d + O(1)", "log d + O(1)", "2"];
    let linear = Claims::new(18, "Chakraborty et al.", logarithmic)
        .at([12, 32, 72], |d| {
            Size::new(format!("linear({d})"), [whole(d), None, None, None, whole(2)])
        })
        .noting("built for d up to 72, and compared with a row only at such sizes");

    // The two Gray codes that answer the thesis's question on average reads.
    let ladder = Claims::new(19, "ladder", ["d", "1", "4.75", "d", "1"])
        .at([8, 64, 1024], |d| full("ladder", d, real(4.75), d, 1));
    let spare_average =
        |d: usize| Some(real(5.25)? + Fraction::from_parts(3.into(), Natural::ONE << (d - 6)));
    let spare = Claims::new(20, "spare", ["d", "1", "5.25 + 3/2^(d-6)", "d - 2", "1"])
        .at([8, 64, 1024], |d| full("spare", d, spare_average(d), d - 2, 1))
        .noting("d - 2 holds only forwards, where Frenette's d - 1 holds both ways");

    // The two counters that leave a share of their bits unread in the worst case.
    let quarter = Claims::new(21, "quarter", ["d", "1", "3d/4 + 2", "3d/4 + 2", "1"])
        .at([16, 64, 1024], |d| full("quarter", d, whole(3 * d / 4 + 2), 3 * d / 4 + 2, 1))
        .noting("3d/4 + 2 holds both ways");
    let third = Claims::new(22, "third", ["d", "1", "2d/3 + 9", "2d/3 + 9", "2d/3"])
        .at([90, 300, 900], |d| full("third", d, whole(2 * d / 3 + 9), 2 * d / 3 + 9, 2 * d / 3))
        .noting(
            "2d/3 + 9 holds only forwards. Raskin proved that every counter of all words \
             reads at least d/2 bits in its worst step",
        );

    vec![
        (lucal, Rival::Family("lucal")),
        (brodal, Rival::Family("brodal")),
        redundant(15, "Brodal et al., redundant, 3 writes", "3", 3),
        redundant(16, "Brodal et al., redundant, 2 writes", "2", 2),
        (frenette, Rival::Family("frenette")),
        (linear, Rival::Family("linear")),
        (ladder, Rival::Family("ladder")),
        (spare, Rival::Family("spare")),
        (quarter, Rival::Family("quarter")),
        (third, Rival::Family("third")),
    ]
}

fn full(family: &str, d: usize, average: Option<Fraction>, reads: usize, writes: usize) -> Size {
    Size::new(format!("{family}({d})"), [whole(d), whole(1), average, whole(reads), whole(writes)])
}

fn redundant(
    number: usize,
    title: &'static str,
    writes: &'static str,
    w: usize,
) -> (Claims, Rival) {
    let size = |(d, t)| {
        let claims = [whole(d), just_below(1, t), None, None, whole(w)];
        Size::new(format!("redundant({d}, {t}, {w})"), claims)
    };
    let row = Claims::new(number, title, ["d", "1 - 2^-t", "O(log d)", "log d + t + O(1)", writes]);
    (row.at([(9, 1), (64, 3), (256, 4)], size), Rival::Redundant { writes: w })
}
