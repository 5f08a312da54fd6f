//! What the arms of a `switch`, `case` or `match` set. An arm is a label and its statements.

use super::statements::Statements;
use super::tokens::{Code, closer, is_name, is_value, length_until, within};
use crate::keywords::{BRANCHES, JUMPS, is_among};
use crate::literal::{is_default, single_bit};

/// No arm of a table sets more.
const MAX_VALUES: usize = 1 << 10;

#[derive(Default)]
pub(super) struct Arm<'a> {
    pub(super) keys: Vec<&'a str>,
    /// Each value, after the name of what gets it.
    pub(super) values: Vec<(&'a str, &'a str)>,
    pub(super) has_statements: bool,
    pub(super) has_exit: bool,
}

/// The label of an arm that runs on into the next, where others end in a `break` or the like.
pub(super) fn falling_through<'a>(arms: &[Arm<'a>]) -> Option<&'a str> {
    let (_, before_last) = arms.split_last().filter(|_| arms.iter().any(|arm| arm.has_exit))?;
    let open = before_last.iter().filter(|arm| !arm.has_exit);
    open.flat_map(|arm| arm.keys.iter().copied()).find(|key| !is_default(key))
}

/// The arms in `body`, or the token at which it turns out to be more than a table.
pub(super) fn parse<'a>(code: &Code<'a>, mut body: &[&'a str]) -> Result<Vec<Arm<'a>>, &'a str> {
    let mut arms: Vec<Arm<'a>> = Vec::new();
    while let [first, rest @ ..] = body {
        // Straight after a label, the `1,` of `0 => 1, 1 => 3` is a value.
        let is_due =
            arms.last().is_some_and(|arm| !arm.has_statements) && !is_among(first, "case default");
        if !is_due && let Some((keys, rest)) = label(body) {
            if arms.last().is_none_or(|arm| arm.has_statements) {
                arms.push(Arm::default());
            }
            arms.last_mut().expect("one was pushed").keys.extend(keys);
            body = rest;
            continue;
        }
        let arm = arms.last_mut().ok_or(*first)?;
        arm.has_statements = true;
        arm.has_exit |= is_among(first, JUMPS);
        let after_block = || body.get(closer(within(body, MAX_VALUES)) + 1);
        let is_block = *first == "{" && !after_block().is_some_and(|next| is_assignment(next));
        if is_block || is_among(first, "} ; , break") {
            body = rest;
        } else if is_among(first, BRANCHES) {
            return Err(first);
        } else if is_among(first, "if") && rest.first() == Some(&"(") {
            body = rest.get(closer(rest) + 1..).unwrap_or_default();
        } else {
            // A brace that the statement has not opened closes its block.
            let mut opened = body.iter().position(|&token| matches!(token, "{" | "}" | ";" | ","));
            opened = opened.filter(|&at| body[at] == "}");
            let length =
                opened.unwrap_or_else(|| length_until(body, |at| matches!(body[at], ";" | ",")));
            let values = statement(code, &body[..length]);
            let is_again =
                values.first().is_some_and(|new| arm.values.iter().any(|old| old.0 == new.0));
            if is_again || arm.values.len() + values.len() > MAX_VALUES {
                return Err(first);
            }
            arm.values.extend(values);
            body = &body[length..];
        }
    }
    Ok(arms)
}

/// The keys of the label at the front of `tokens`, and the tokens after it.
fn label<'t, 'a>(tokens: &'t [&'a str]) -> Option<(Vec<&'a str>, &'t [&'a str])> {
    let mut rest = &tokens[usize::from(tokens[0] == "case")..];
    let mut keys = Vec::new();
    while keys.len() < MAX_VALUES {
        let (["(", key, ")", mark, after @ ..] | [key, mark, after @ ..]) = rest else { break };
        if !is_value(key) && !is_name(key) {
            break;
        }
        keys.push(*key);
        match *mark {
            ":" | "=>" => return Some((keys, after)),
            "," | "|" => rest = after,
            _ if is_default(key) => return Some((keys, &rest[1..])),
            _ => break,
        }
    }
    None
}

pub(super) fn is_assignment(token: &str) -> bool {
    matches!(token, "=" | "<=" | ":=")
}

/// What one statement sets.
fn statement<'a>(code: &Code<'a>, tokens: &[&'a str]) -> Vec<(&'a str, &'a str)> {
    let named = |name, tokens| code.values(tokens).into_iter().map(|value| (name, value)).collect();
    let sign = length_until(tokens, |at| tokens[at].ends_with('=') && !is_value(tokens[at]));
    match tokens {
        [_, ..] if (1..tokens.len()).contains(&sign) => {
            let from = sign + usize::from(is_assignment(tokens[sign]));
            named(code.source.whole(&tokens[..sign]), &tokens[from..])
        }
        ["return", value @ ..] => named("value", value),
        // `digitalWrite(pin, HIGH)`, and not `set_coils(1, 0)`.
        [_, "(", .., pin, ",", level, ")"]
            if is_name(pin) != is_name(level) || single_bit(pin).is_none() =>
        {
            vec![(*pin, code.resolved(level))]
        }
        [function, "(", .., ")"] if is_name(function) => named(function, &tokens[1..]),
        _ => named("value", tokens),
    }
}

/// Gives `table` a column for each thing that the arms set. `None` if none of those gets words.
pub(super) fn fill<'a>(
    code: &Code<'a>,
    table: &mut Statements<'a>,
    arms: &[Arm<'a>],
) -> Option<()> {
    let model = arms.iter().rev().max_by_key(|arm| arm.values.len())?;
    let value = |arm: &Arm<'a>, column: usize| {
        let name = model.values[column].0;
        let nth = model.values[..column].iter().filter(|(other, _)| *other == name).count();
        arm.values.iter().filter(|(other, _)| *other == name).nth(nth).map(|&(_, value)| value)
    };
    let labelled = || arms.iter().filter(|arm| !arm.keys.iter().all(|key| is_default(key)));
    // A pause that is the same in each arm is no part of the word, but a bit that never changes is.
    let varies = |&column: &usize| {
        let first = model.values[column].1;
        single_bit(first).is_some() || labelled().any(|arm| value(arm, column) != Some(first))
    };
    let words =
        |column: usize| labelled().filter(|arm| value(arm, column).is_some_and(is_value)).count();
    let has_words = |&column: &usize| words(column) > 1 && 2 * words(column) > labelled().count();
    let columns: Vec<usize> = (0..model.values.len()).filter(varies).collect();
    columns.iter().any(has_words).then_some(())?;
    table.names = columns.iter().map(|&column| model.values[column].0).collect();
    for (arm, key) in arms.iter().flat_map(|arm| arm.keys.iter().map(move |&key| (arm, key))) {
        let values = columns.iter().map(|&column| value(arm, column).unwrap_or(&key[..0]));
        table.rows.push(std::iter::once(code.resolved(key)).chain(values).collect());
    }
    Some(())
}
