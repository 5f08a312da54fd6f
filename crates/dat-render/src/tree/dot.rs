//! An outline in the DOT language.

use super::labels::Labels;
use super::options::TreeOptions;
use super::outline::{Kind, Outline};
use crate::PictureFormat;
use crate::style::{FONT, INK, LINE, MUTED, PAPER, READ, WASH, WRITE};

/// The attributes that differ between a drawing of the unfolded tree and a shared one.
struct Layout {
    graph: &'static str,
    zeros: &'static str,
    ones: &'static str,
}

/// `ordering` keeps a node's edges in the order written, which puts 0 on the left.
const UNFOLDED: Layout = Layout {
    graph: r#"ordering="out" splines="false" nodesep="0.12" ranksep="0.42""#,
    zeros: r#"taillabel="0" labelangle="-40" labeldistance="1.3" style="dashed""#,
    ones: r#"taillabel="1" labelangle="40" labeldistance="1.3""#,
};

/// A shared child cannot always be on its side, but its edge can leave from there.
/// `nslimit` bounds the search for a tidier placing, which long edges make very slow.
const SHARED: Layout = Layout {
    graph: r#"nodesep="0.3" ranksep="0.55" nslimit="2""#,
    zeros: r#"tailport="sw" style="dashed""#,
    ones: r#"tailport="se""#,
};

pub(super) fn write(outline: &Outline, labels: &Labels, options: &TreeOptions) -> String {
    let Layout { graph, zeros, ones } = if options.shared { SHARED } else { UNFOLDED };
    let caption = match &labels.caption[..] {
        [] => String::new(),
        // The blank line keeps the caption clear of the lowest leaves.
        lines => format!(r#" label=" \n{}""#, label(lines)),
    };
    let mut dot = format!(
        r#"digraph dat {{
  graph[bgcolor="{PAPER}" pad="0.25" fontname="{FONT}" fontsize="14" fontcolor="{INK}" {graph}{caption}]
  node[style="filled" width="0.48" height="0.4" color="{LINE}" fillcolor="{PAPER}" penwidth="1.3" fontname="{FONT}" fontsize="13" fontcolor="{INK}"]
  edge[arrowhead="none" color="{LINE}" penwidth="1.3" fontname="{FONT}" fontsize="11" fontcolor="{MUTED}"]
"#
    );
    for kind in [Kind::Read, Kind::Leaf, Kind::Fold] {
        dot += &nodes(outline, labels, kind);
    }
    dot += &subgraph("zeros", &format!("edge[{zeros}]"), edges(outline, false));
    if !options.shared && options.format != PictureFormat::Dot {
        dot += &spacers(outline);
    }
    dot + &subgraph("ones", &format!("edge[{ones}]"), edges(outline, true)) + "}\n"
}

/// The nodes of one kind, if there are any. They are a subgraph, so that their style is written once.
fn nodes(outline: &Outline, labels: &Labels, kind: Kind) -> String {
    let leaf =
        format!(r#"shape="box" style="filled,rounded" margin="0.08,0.05" fillcolor="{WASH}""#);
    let (name, style, colour) = match kind {
        Kind::Read => ("reads", r#"shape="circle" margin="0.02""#, READ),
        Kind::Leaf => ("leaves", leaf.as_str(), WRITE),
        Kind::Fold => {
            ("folds", r#"shape="house" style="filled,dashed" fontsize="11" margin="0""#, READ)
        }
    };
    if outline.of_kind(kind).next().is_none() {
        return String::new();
    }
    let lit = format!(r#" class="lit" color="{colour}" fillcolor="{colour}" fontcolor="{PAPER}""#);
    let members = outline.of_kind(kind).map(|(index, shape)| {
        let lit = if shape.lit { lit.as_str() } else { "" };
        format!(r#"n{index}[label="{}"{lit}]"#, label(labels.of(shape)))
    });
    subgraph(name, &format!("node[{style}]"), members)
}

/// The edges that are taken on reading `value`.
fn edges(outline: &Outline, value: bool) -> impl Iterator<Item = String> {
    let lit = format!(r#" [class="lit" color="{READ}" fontcolor="{READ}" penwidth="3.2"]"#);
    outline.branches().filter(move |branch| branch.value == value).map(move |branch| {
        format!("n{} -> n{}{}", branch.parent, branch.child, if branch.lit { &lit } else { "" })
    })
}

/// An unseen middle child under each read. Without it, a parent stands right above one child.
/// A DOT file goes without, so that its graph is the tree and nothing else.
fn spacers(outline: &Outline) -> String {
    let edge = |(index, _)| format!(r#"n{index} -> s{index} [style="invis" weight="8"]"#);
    let unseen = r#"node[style="invis" shape="point" width="0" height="0"]"#;
    subgraph("spacers", unseen, outline.of_kind(Kind::Read).map(edge))
}

fn subgraph(name: &str, defaults: &str, members: impl Iterator<Item = String>) -> String {
    let members: String = members.map(|member| format!("    {member}\n")).collect();
    format!("  subgraph {name} {{\n    {defaults}\n{members}  }}\n")
}

/// What goes between the quotes of a label, in which Graphviz expands both `\N` and `&lt;`.
fn label<T: ToString>(lines: &[T]) -> String {
    let escape = |line: &T| {
        line.to_string().replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
    };
    lines.iter().map(escape).collect::<Vec<_>>().join("\\n")
}
