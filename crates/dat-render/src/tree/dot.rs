//! An outline in the DOT language.

use dat_model::petgraph::graph::NodeIndex;
use dat_model::petgraph::visit::{EdgeRef, IntoNodeReferences};
use graphviz_rust::dot_structures::{self as ast, Attribute, GraphAttributes, Id, Stmt};
use graphviz_rust::printer::PrinterContext;

use super::TreeOptions;
use super::labels::Labels;
use super::outline::{Kind, Outline};
use crate::PictureFormat;
use crate::style::{FONT, INK, LINE, MUTED, PAPER, READ, WASH, WRITE};

type Style = &'static [(&'static str, &'static str)];

const GRAPH: Style = &[
    ("bgcolor", PAPER),
    ("pad", "0.25"),
    ("fontname", FONT),
    ("fontsize", "14"),
    ("fontcolor", INK),
];
const NODES: Style = &[
    ("style", "filled"),
    ("width", "0.48"),
    ("height", "0.4"),
    ("color", LINE),
    ("fillcolor", PAPER),
    ("penwidth", "1.3"),
    ("fontname", FONT),
    ("fontsize", "13"),
    ("fontcolor", INK),
];
const EDGES: Style = &[
    ("arrowhead", "none"),
    ("color", LINE),
    ("penwidth", "1.3"),
    ("fontname", FONT),
    ("fontsize", "11"),
    ("fontcolor", MUTED),
];
const READS: Style = &[("shape", "circle"), ("margin", "0.02")];
const LEAVES: Style =
    &[("shape", "box"), ("style", "filled,rounded"), ("margin", "0.08,0.05"), ("fillcolor", WASH)];
const FOLDS: Style =
    &[("shape", "house"), ("style", "filled,dashed"), ("fontsize", "11"), ("margin", "0")];
const SPACERS: Style = &[("style", "invis"), ("shape", "point"), ("width", "0"), ("height", "0")];
const SPACER_EDGES: Style = &[("style", "invis"), ("weight", "8")];
const LIT_NODE: Style =
    &[("class", "lit"), ("color", READ), ("fillcolor", READ), ("fontcolor", PAPER)];
const LIT_LEAF: Style =
    &[("class", "lit"), ("color", WRITE), ("fillcolor", WRITE), ("fontcolor", PAPER)];
const LIT_EDGE: Style =
    &[("class", "lit"), ("color", READ), ("fontcolor", READ), ("penwidth", "3.2")];

/// What differs between a drawing of the unfolded tree and a shared one.
struct Layout {
    graph: Style,
    /// For 0 and for 1.
    edges: [Style; 2],
}

/// `ordering` keeps a node's edges in the order written, which puts 0 on the left.
const UNFOLDED: Layout = Layout {
    graph: &[("ordering", "out"), ("splines", "false"), ("nodesep", "0.12"), ("ranksep", "0.42")],
    edges: [
        &[("taillabel", "0"), ("labelangle", "-40"), ("labeldistance", "1.3"), ("style", "dashed")],
        &[("taillabel", "1"), ("labelangle", "40"), ("labeldistance", "1.3")],
    ],
};

/// A shared child cannot always be on its side, but its edge can leave from there.
/// `nslimit` bounds the search for a tidier placing, which long edges make very slow.
const SHARED: Layout = Layout {
    graph: &[("nodesep", "0.3"), ("ranksep", "0.55"), ("nslimit", "2")],
    edges: [&[("tailport", "sw"), ("style", "dashed")], &[("tailport", "se")]],
};

pub(super) fn write(outline: &Outline, labels: &Labels, options: &TreeOptions) -> String {
    let layout = if options.shared { SHARED } else { UNFOLDED };
    let mut graph = [attributes(GRAPH), attributes(layout.graph)].concat();
    if !labels.caption.is_empty() {
        // The blank line keeps the caption clear of the lowest leaves.
        graph.push(label(&[&[" ".to_owned()], &labels.caption[..]].concat()));
    }
    let mut stmts: Vec<Stmt> = vec![
        GraphAttributes::Graph(graph).into(),
        GraphAttributes::Node(attributes(NODES)).into(),
        GraphAttributes::Edge(attributes(EDGES)).into(),
    ];
    stmts.extend(nodes(outline, labels));
    let side = |name, value: bool| {
        let style = GraphAttributes::Edge(attributes(layout.edges[usize::from(value)]));
        subgraph(name, style, edges(outline, value))
    };
    stmts.push(side("zeros", false));
    if !options.shared && options.format != PictureFormat::Dot {
        stmts.push(spacers(outline));
    }
    stmts.push(side("ones", true));
    let graph = ast::Graph::DiGraph { id: plain("dat"), strict: false, stmts };
    graphviz_rust::print(graph, &mut PrinterContext::default()) + "\n"
}

/// A subgraph for each kind of node, so that a style is written once.
fn nodes(outline: &Outline, labels: &Labels) -> impl Iterator<Item = Stmt> {
    let (mut reads, mut leaves, mut folds) = (Vec::new(), Vec::new(), Vec::new());
    for (index, shape) in outline.graph.node_references() {
        let (group, lit) = match shape.kind {
            Kind::Leaf => (&mut leaves, LIT_LEAF),
            Kind::Fold => (&mut folds, LIT_NODE),
            Kind::Read => (&mut reads, LIT_NODE),
        };
        let mut own = vec![label(labels.of(shape))];
        if shape.lit {
            own.extend(attributes(lit));
        }
        group.push(ast::Node::new(node_id('n', index), own).into());
    }
    [("reads", READS, reads), ("leaves", LEAVES, leaves), ("folds", FOLDS, folds)]
        .into_iter()
        .filter(|(.., members)| !members.is_empty())
        .map(|(name, style, members)| {
            subgraph(name, GraphAttributes::Node(attributes(style)), members)
        })
}

/// The edges that are taken on reading `value`.
fn edges(outline: &Outline, value: bool) -> impl Iterator<Item = Stmt> {
    let branches = outline.graph.edge_references();
    branches.filter(move |branch| branch.weight().value == value).map(|branch| {
        let style = if branch.weight().lit { LIT_EDGE } else { &[] };
        edge(node_id('n', branch.source()), node_id('n', branch.target()), style)
    })
}

/// An unseen middle child under each read. Without it, a parent stands right above one child.
/// A DOT file goes without, so that its graph is the tree and nothing else.
fn spacers(outline: &Outline) -> Stmt {
    let reads = outline.graph.node_references().filter(|(_, shape)| shape.kind == Kind::Read);
    let edges =
        reads.map(|(index, _)| edge(node_id('n', index), node_id('s', index), SPACER_EDGES));
    subgraph("spacers", GraphAttributes::Node(attributes(SPACERS)), edges)
}

fn edge(from: ast::NodeId, to: ast::NodeId, style: Style) -> Stmt {
    let ty = ast::EdgeTy::Pair(ast::Vertex::N(from), ast::Vertex::N(to));
    ast::Edge { ty, attributes: attributes(style) }.into()
}

fn subgraph(
    name: &str,
    defaults: GraphAttributes,
    members: impl IntoIterator<Item = Stmt>,
) -> Stmt {
    let stmts = std::iter::once(defaults.into()).chain(members).collect();
    ast::Subgraph { id: plain(name), stmts }.into()
}

fn node_id(prefix: char, index: NodeIndex) -> ast::NodeId {
    ast::NodeId(Id::Plain(format!("{prefix}{}", index.index())), None)
}

fn plain(name: &str) -> Id {
    Id::Plain(name.to_owned())
}

fn attribute(key: &str, value: &str) -> Attribute {
    Attribute(plain(key), Id::Escaped(format!("\"{value}\"")))
}

fn attributes(style: Style) -> Vec<Attribute> {
    style.iter().map(|(key, value)| attribute(key, value)).collect()
}

/// graphviz-rust escapes nothing, and Graphviz expands both `\N` and `&lt;` in a label.
fn label<T: ToString>(lines: &[T]) -> Attribute {
    let escape = |line: &T| {
        line.to_string().replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
    };
    attribute("label", &lines.iter().map(escape).collect::<Vec<_>>().join("\\n"))
}
