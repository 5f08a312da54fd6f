//! Rows that are put in place by a key: the label of an arm, an index, a member's name.

use crate::literal::{Literal, is_digits};

/// The values of `cells`, if each is a number. Without a prefix they are binary if all are padded
/// alike, and else decimal.
pub(super) fn values<'a>(cells: impl Iterator<Item = &'a str>) -> Option<Vec<u64>> {
    let literals: Vec<Literal<'_>> = cells.map(Literal::of).collect();
    let is_binary =
        |literal: &Literal<'_>| literal.is_binary() && literal.width() == literals[0].width();
    let bare_radix = if literals.iter().all(is_binary) { 2 } else { 10 };
    let value = |literal: &Literal<'_>| {
        let digits = literal.digits.replace('_', "");
        let is_number = literal.radix.is_some() || is_digits(&digits);
        u64::from_str_radix(&digits, literal.radix.unwrap_or(bare_radix)).ok().filter(|_| is_number)
    };
    literals.iter().map(value).collect()
}

/// Whether `values` go up by one.
pub(super) fn counts(values: &[u64]) -> bool {
    values.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]))
}

/// Whether `cells` are numbers that go up by one.
pub(super) fn are_steps<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    values(cells).is_some_and(|values| counts(&values))
}

/// The order of the rows by their `keys`, if those are an index that has been shuffled.
pub(super) fn order(keys: &[u64]) -> Option<Vec<usize>> {
    let mut order: Vec<usize> = (0..keys.len()).collect();
    order.sort_unstable_by_key(|&at| keys[at]);
    let sorted: Vec<u64> = order.iter().map(|&at| keys[at]).collect();
    (counts(&sorted) && sorted != keys).then_some(order)
}
