//! A table in LaTeX that needs no package and fits an `article` page.
//!
//! Without packages a `tabular` can neither break across pages nor wrap a cell ragged, so both are
//! done here.

use dat_render::text::{one_line, tex};

use super::sheet::{Block, Entry, Kind, Sheet};
use super::wrap::{column_widths, wrap};

/// The text area of `article` at 10, 11 and 12 points, in ems and lines of a 7-point font.
const PAGE_WIDTH: f64 = 48.0;
const PAGE_LINES: f64 = 65.0;
/// The space between two columns.
const GAP: f64 = 0.6;
/// The lines that a rule takes, and the space after a line of the sheet.
const RULE_LINES: f64 = 0.35;
const SPACE_LINES: f64 = 0.25;
const SPACE: &str = "[2pt]";

/// The strut keeps the next line clear of the rule.
const RULE: &str = "\\hline\\rule{0pt}{2.6ex}%\n";

pub(super) fn write(sheet: &Sheet) -> String {
    let count = sheet.headings.len();
    let widths = column_widths(sheet, PAGE_WIDTH - GAP * (count - 1) as f64);
    let headings = lines(&sheet.headings, &widths);

    let mut pages = vec![String::new()];
    let mut used = headings.len() as f64;
    for block in &sheet.blocks {
        let lines = block_lines(block, &widths);
        let rule = if block.is_ruled { RULE_LINES } else { 0.0 };
        let height = lines.len() as f64 + block.lines.len() as f64 * SPACE_LINES + rule;
        if used + height > PAGE_LINES {
            pages.push(String::new());
            used = headings.len() as f64;
        }
        used += height;
        let page = pages.last_mut().expect("there is a first page");
        if block.is_ruled || page.is_empty() {
            *page += RULE;
        }
        page.extend(lines);
    }

    let (layout, headings) = ("l".repeat(count), headings.concat());
    let tabular = |body: &String| {
        format!(
            "\\noindent\\begin{{tabular*}}{{\\linewidth}}{{@{{\\extracolsep{{\\fill}}}}{layout}@{{}}}}\n\
             {RULE}{headings}{body}\\hline\n\\end{{tabular*}}\\par\\smallskip\n"
        )
    };
    let tabulars: String = pages.iter().map(tabular).collect();
    let notes: String = sheet.notes.iter().map(|note| prose(note) + "\\par\n").collect();
    let half_gap = GAP / 2.0;
    format!(
        "\\par\\begingroup\\fontsize{{7}}{{8}}\\selectfont\\setlength{{\\tabcolsep}}{{{half_gap}em}}\\medmuskip=2mu\n\
         {tabulars}\\raggedright\n{notes}\\endgroup"
    )
}

fn block_lines(block: &Block, widths: &[f64]) -> Vec<String> {
    let title = block.title.iter().flat_map(|title| wrap(title, Kind::Plain, PAGE_WIDTH));
    // Unlike `\multicolumn`, a box of no width cannot widen a column.
    let title = title.map(|line| format!("\\rlap{{\\itshape {}}} \\\\\n", prose(line.trim_end())));
    title.chain(block.lines.iter().flat_map(|line| lines(line, widths))).collect()
}

/// The lines of the `tabular` for one line of the sheet.
fn lines(entries: &[Entry], widths: &[f64]) -> Vec<String> {
    let wrapped = |(entry, &room): (&Entry, &f64)| {
        let (text, spell): (_, fn(&str) -> String) = match entry.kind {
            Kind::Plain => (entry.text.clone(), prose),
            Kind::Stressed => (entry.text.clone(), |line| format!("\\textbf{{{}}}", prose(line))),
            Kind::Formula => (entry.text.clone(), math),
            Kind::Name => (one_line(&entry.text), tex),
        };
        let lines = text.lines().flat_map(|line| wrap(line, entry.kind, room));
        lines.map(|line| spell(line.trim_end())).collect()
    };
    let cells: Vec<Vec<String>> = entries.iter().zip(widths).map(wrapped).collect();
    let count = cells.iter().map(Vec::len).max().unwrap_or(0);
    let line = |index: usize| {
        let parts: Vec<&str> =
            cells.iter().map(|cell| cell.get(index).map_or("", String::as_str)).collect();
        // The `\\` before it would take a `[` or a `*` for its own.
        let guard = if parts[0].trim_start().starts_with(['[', '*']) { "{}" } else { "" };
        let space = if index + 1 == count { SPACE } else { "" };
        format!("{guard}{} \\\\{space}\n", parts.join(" & "))
    };
    (0..count).map(line).collect()
}

fn prose(text: &str) -> String {
    let is_math = |word: &str| word.contains(['^', '<', '>']) || word.starts_with("+-");
    let word = |word| if is_math(word) { math(word) } else { tex(word) };
    text.split(' ').map(word).collect::<Vec<_>>().join(" ")
}

/// Sets a formula such as `6 log^(2c-1) d + 2^-t`.
fn math(formula: &str) -> String {
    let names =
        [("log*", "log^*"), ("log", "\\log "), (">=", "\\ge "), ("<=", "\\le "), ("+-", "\\pm ")];
    let named = names.iter().fold(formula.to_owned(), |text, (from, to)| text.replace(from, to));
    format!("${}$", raised(&named))
}

/// Puts each exponent in braces. One of `log` counts its repeats, and keeps its parentheses.
fn raised(formula: &str) -> String {
    let Some((base, rest)) = formula.split_once('^') else { return formula.to_owned() };
    let mut depth = 0;
    let closing = rest.starts_with('(').then(|| {
        rest.find(|character| {
            depth += i32::from(character == '(') - i32::from(character == ')');
            depth == 0
        })
    });
    let (exponent, after) = match closing.flatten() {
        Some(end) if base.ends_with("log ") => rest.split_at(end + 1),
        Some(end) => (&rest[1..end], &rest[end + 1..]),
        None => rest.split_at(rest.find([' ', ')', ']', ',', ';', '.']).unwrap_or(rest.len())),
    };
    format!("{base}^{{{}}}{}", raised(exponent), raised(after))
}

#[cfg(test)]
mod tests {
    #[test]
    fn formulas_become_mathematics() {
        for (formula, expected) in [
            ("[2 - 2^(1-d)]", "[2 - 2^{1-d}]"),
            ("1 - O(n^-t)", "1 - O(n^{-t})"),
            ("log^(2c) n >= 2^(2^16);", r"\log ^{(2c)} n \ge  2^{2^{16}};"),
            ("log* d", r"\log ^{*} d"),
        ] {
            assert_eq!(super::math(formula), format!("${expected}$"));
        }
    }
}
