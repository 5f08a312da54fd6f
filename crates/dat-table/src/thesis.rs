//! What Table 1 claims. Logarithms are base 2, and log^(k) is the logarithm taken k times.

use crate::AverageClaim::{self, Binary, Brgc, Layered, Lazy, LogStar, Rpgc, Spin};
use crate::row::{Claims, Size, log, real, whole};

const SPIN_BITS: &str = "n + (t+1) log n";
const SPIN_EFFICIENCY: &str = "1 - O(n^-t)";
const SPIN_READS: &str = "(t+1) log n + 1";

pub(crate) fn rows() -> Vec<Claims> {
    let spins = |average, writes| [SPIN_BITS, SPIN_EFFICIENCY, average, SPIN_READS, writes];
    let carries = |efficiency, average: AverageClaim| {
        ["n + log n", efficiency, average.formula(), "log n + 1", "log n + 1"]
    };
    let log_star_layers = ["d", "1", LogStar.formula(), "d", "(log* d + 5) / 2"];
    vec![
        Claims::new(1, "standard binary", ["d", "1", Binary.formula(), "d", "d"])
            .at([8, 64, 1000], |d| full(format!("binary({d})"), d, Binary, d)),
        Claims::new(2, "reflected Gray code", ["d", "1", Brgc.formula(), "d", "1"])
            .at([8, 32, 64], |d| full(format!("brgc({d})"), d, Brgc, 1)),
        Claims::new(3, "recursive partition Gray code", ["d", "1", Rpgc.formula(), "d", "1"])
            .at([7, 32, 256, 1023], |d| full(format!("rpgc({d})"), d, Rpgc, 1)),
        Claims::new(4, "RPGC composite", ["d", "1", Layered(1).formula(), "d", "c"])
            .at([(21, 2), (64, 3), (2048, 1)], |(d, c)| {
                full(format!("layered({d}, {c})"), d, Layered(c), c.into())
            })
            .noting(
                "the premise is log^(2c-1) d >= 11, \
                 which no size that can be stored meets for c above 1",
            ),
        Claims::new(5, "RPGC composite, log* layers", log_star_layers)
            .at([131_088, 196_623], |d| {
                full(format!("logstar({d})"), d, LogStar, (log_star(d) + 5) / 2)
            }),
        Claims::new(6, "Rahman and Munro", ["d", "1/2", "O(1)", "log d + 4", "4"])
            .at([8, 64, 256], rahman_munro),
        Claims::new(7, "LazyIncrement", carries("2/n - O(2^(1-n))", Lazy))
            .at([4, 16, 256], |n| lazy("lazy", n, Lazy)),
        Claims::new(8, "SpinIncrement", carries("1/2 + O(1/n)", Spin))
            .at([4, 16, 256], |n| lazy("spin", n, Spin)),
        Claims::new(9, "DoubleSpinIncrement", spins("O(1)", SPIN_READS))
            .at([(8, 1), (16, 2), (256, 1)], |(n, t)| {
                spinning(n, t, |log_n, g| (format!("doublespin({n}, {g})"), log_n + g + 1))
            })
            .noting("g = t log n, here and below"),
        Claims::new(10, "WineIncrement, reflected codes", spins("O(t log n)", "3"))
            .at([(8, 1), (16, 2), (64, 1)], |(n, t)| {
                spinning(n, t, |_, g| (format!("wine({n}, {g})"), 3))
            }),
        Claims::new(11, "WineIncrement, RPGC composites", spins("12 log^(2c) n + O(1)", "2c + 1"))
            .at([(16, 1), (256, 1), (64, 2)], |(n, c)| {
                wine_over_layers(n, c, 2 * c + 1).provided(log(2 * c, n as f64) >= 11.0)
            })
            .noting("the premise is log^(2c) n >= 11, so n is at least 2^2048"),
        Claims::new(12, "WineIncrement, log* layers", spins("O(1)", "log* n - 3"))
            .at([(128, 2), (1024, 3)], |(n, c)| {
                wine_over_layers(n, c, log_star(n).saturating_sub(3))
                    .provided(log(2, n as f64) > 16.0)
            })
            .noting(
                "it cannot be instantiated, as it needs n > 2^(2^16); \
                 shown is the same construction over as many layers as fit",
            ),
    ]
}

/// The claims that rows 1 to 5 share: all words, and every bit read in the worst step.
fn full(expression: String, d: usize, average: AverageClaim, writes: usize) -> Size {
    Size::new(expression, [whole(d), whole(1), average.at(d as f64), whole(d), whole(writes)])
        .provided(average.premise_is_met(d as f64))
}

fn rahman_munro(n: usize) -> Size {
    let reads = real(log(1, (n + 1) as f64) + 4.0);
    Size::new(format!("rahman_munro({n})"), [whole(n + 1), real(0.5), None, reads, whole(4)])
}

/// The claims that rows 7 and 8 share.
fn lazy(family: &str, n: usize, average: AverageClaim) -> Size {
    let log_n = n.ilog2() as usize;
    let (bits, worst) = (n + log_n, whole(log_n + 1));
    let claims = [whole(bits), None, average.at(bits as f64), worst.clone(), worst];
    Size::new(format!("{family}({n})"), claims)
}

fn wine_over_layers(n: usize, c: usize, writes: usize) -> Size {
    spinning(n, 1, |log_n, g| {
        (format!("wine({n}, layered({log_n}, {c}), layered({g}, {c}))"), writes)
    })
}

/// The claims that rows 9 to 12 share. `own` gives the expression and the writes, from log n and g.
fn spinning(n: usize, t: usize, own: impl Fn(usize, usize) -> (String, usize)) -> Size {
    let log_n = n.ilog2() as usize;
    let (expression, writes) = own(log_n, t * log_n);
    Size::new(
        expression,
        [whole(n + (t + 1) * log_n), None, None, whole((t + 1) * log_n + 1), whole(writes)],
    )
}

fn log_star(number: usize) -> usize {
    (0..).take_while(|&times| log(times, number as f64) > 1.0).count()
}
