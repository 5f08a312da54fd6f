//! The words on a drawing: in its nodes and in its caption.

use std::collections::HashMap;
use std::fmt;

use dat_model::text::counted;
use dat_model::{Dat, Limits, Meter, Node, NodeId, Result, Rule, Word};

use super::TreeOptions;
use super::outline::{Kind, Outline, Shape};
use crate::text::one_line;

/// The most lines of rules in a leaf. Graphviz cannot parse a label of any length.
const MAX_RULE_LINES: usize = 64;

/// The widest word that a caption spells out.
const MAX_CAPTION_BITS: usize = 40;

/// One line in a node.
pub(super) enum Line {
    Bit(usize),
    /// The bits from `first` to `last` get `value`.
    Rule {
        first: usize,
        last: usize,
        value: u8,
    },
    /// 2 to the power `exponent`, after `>`, `≥` or nothing.
    Power {
        relation: Option<char>,
        exponent: u32,
    },
    Words(String),
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bit(bit) => write!(f, "b{bit}"),
            Self::Rule { first, last, value } if first == last => write!(f, "b{first} ← {value}"),
            Self::Rule { first, last, value } => write!(f, "b{first}…b{last} ← {value}"),
            Self::Power { relation: Some(sign), exponent } => write!(f, "{sign} 2^{exponent}"),
            Self::Power { exponent, .. } => write!(f, "2^{exponent}"),
            Self::Words(words) => f.write_str(words),
        }
    }
}

pub(super) struct Labels {
    /// By stored node, and whether it is folded.
    lines: HashMap<(NodeId, bool), Vec<Line>>,
    /// What the drawing does not show, a sentence each.
    pub(super) omissions: Vec<String>,
    /// The lines under the drawing, which end with the omissions.
    pub(super) caption: Vec<String>,
}

impl Labels {
    pub(super) fn new(
        tree: &Dat,
        outline: &Outline,
        options: &TreeOptions,
        limits: &Limits,
    ) -> Result<Self> {
        let mut meter = Meter::new(limits);
        let leaf_counts = leaf_counts(tree, &mut meter)?;
        let mut lines = HashMap::new();
        for shape in outline.graph.node_weights() {
            meter.spend(64)?;
            lines.entry(key(shape)).or_insert_with(|| match tree.node(shape.node) {
                Node::Leaf(rules) => rule_lines(rules),
                _ if shape.kind == Kind::Fold => fold_lines(leaf_counts[shape.node.index()]),
                Node::Read { bit, .. } => vec![Line::Bit(bit)],
            });
        }
        let mut omissions = fold_notes(tree, outline);
        if lines.values().any(|lines| lines.len() > MAX_RULE_LINES) {
            omissions.push(format!(
                "a leaf shows its first {MAX_RULE_LINES} lines of rules and counts the rest"
            ));
        }
        Ok(Self { lines, caption: caption(tree, options, &omissions), omissions })
    }

    pub(super) fn of(&self, shape: &Shape) -> &[Line] {
        &self.lines[&key(shape)]
    }
}

fn key(shape: &Shape) -> (NodeId, bool) {
    (shape.node, shape.kind == Kind::Fold)
}

/// The leaves under each stored node, while their number fits in 64 bits.
fn leaf_counts(tree: &Dat, meter: &mut Meter) -> Result<Vec<Option<u64>>> {
    let mut counts: Vec<Option<u64>> = Vec::with_capacity(tree.node_count());
    for (_, node) in tree.nodes() {
        meter.spend(1)?;
        counts.push(match node {
            Node::Leaf(_) => Some(1),
            Node::Read { zero, one, .. } => {
                counts[zero.index()].zip(counts[one.index()]).and_then(|(a, b)| a.checked_add(b))
            }
        });
    }
    Ok(counts)
}

fn fold_lines(leaves: Option<u64>) -> Vec<Line> {
    let count = match leaves {
        Some(count @ ..1_000_000) => Line::Words(count.to_string()),
        Some(count) => Line::Power {
            relation: (!count.is_power_of_two()).then_some('>'),
            exponent: count.ilog2(),
        },
        None => Line::Power { relation: Some('≥'), exponent: u64::BITS },
    };
    vec![count, Line::Words("leaves".to_owned())]
}

fn rule_lines(rules: &[Rule]) -> Vec<Line> {
    let line = |group: &[Rule]| Line::Rule {
        first: group[0].bit(),
        last: group[group.len() - 1].bit(),
        value: group[0].value().into(),
    };
    let mut groups = rule_groups(rules);
    let mut lines: Vec<Line> = groups.by_ref().take(MAX_RULE_LINES).map(line).collect();
    let hidden: usize = groups.map(<[Rule]>::len).sum();
    if hidden > 0 {
        lines.push(Line::Words(format!("and {hidden} more")));
    }
    lines
}

/// Four or more neighbouring bits that get the same value share a line.
fn rule_groups(rules: &[Rule]) -> impl Iterator<Item = &[Rule]> {
    rules
        .chunk_by(|low, high| low.bit() + 1 == high.bit() && low.value() == high.value())
        .flat_map(|run| run.chunks(if run.len() < 4 { 1 } else { run.len() }))
}

fn fold_notes(tree: &Dat, outline: &Outline) -> Vec<String> {
    let mut notes = Vec::new();
    let folds: Vec<_> =
        outline.graph.node_weights().filter(|shape| shape.kind == Kind::Fold).collect();
    if let Some(depth) = outline.depth.filter(|_| !folds.is_empty()) {
        let (subtrees, height) = (counted(folds.len(), "subtree"), tree.height());
        let are = if folds.len() == 1 { "is" } else { "are" };
        notes.push(format!("{subtrees} {are} folded below depth {depth} of {height}"));
    }
    if folds.iter().any(|fold| fold.lit) {
        notes.push("the lit path goes on inside a fold".to_owned());
    }
    notes
}

fn caption(tree: &Dat, options: &TreeOptions, omissions: &[String]) -> Vec<String> {
    let mut lines: Vec<String> = tree.name().map(one_line).into_iter().collect();
    lines.extend(options.word.as_ref().map(|word| describe_step(tree, word)));
    if options.shared {
        lines.push("equal subtrees are drawn once; 0 is dashed".to_owned());
    }
    lines.extend_from_slice(omissions);
    lines
}

fn describe_step(tree: &Dat, word: &Word) -> String {
    let (mut reads, mut writes) = (0, 0);
    for id in tree.path(word) {
        match tree.node(id) {
            Node::Read { .. } => reads += 1,
            Node::Leaf(rules) => writes = rules.len(),
        }
    }
    let step = if word.bits() <= MAX_CAPTION_BITS {
        format!("{word} → {}", tree.successor(word))
    } else {
        "the lit step".to_owned()
    };
    format!("{step}: {}, {}", counted(reads, "read"), counted(writes, "write"))
}
