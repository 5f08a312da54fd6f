//! The page that steps through a tree. Its sources are the files in `explorer/page`.

use dat_measure::Measurement;
use dat_model::{Dat, Limit, Node, Result};
use serde_json::{Value, json};

use crate::text::one_line;

/// The most stored nodes and rules, together, that a page holds.
const MAX_ENTRIES: usize = 2_000_000;

const HTML: &str = include_str!("../explorer/page/index.html");
const STYLE: &str = include_str!("../explorer/page/style.css");

/// Each module comes after those that it imports.
const MODULES: &[&str] = &[
    include_str!("../explorer/page/dom.js"),
    include_str!("../explorer/page/text.js"),
    include_str!("../explorer/page/tree.js"),
    include_str!("../explorer/page/walk.js"),
    include_str!("../explorer/page/figures.js"),
    include_str!("../explorer/page/player.js"),
    include_str!("../explorer/page/outline.js"),
    include_str!("../explorer/page/camera.js"),
    include_str!("../explorer/page/gestures.js"),
    include_str!("../explorer/page/shapes.js"),
    include_str!("../explorer/page/tree-view.js"),
    include_str!("../explorer/page/word-view.js"),
    include_str!("../explorer/page/chart.js"),
    include_str!("../explorer/page/time-view.js"),
    include_str!("../explorer/page/field.js"),
    include_str!("../explorer/page/keys.js"),
    include_str!("../explorer/page/main.js"),
];

/// One HTML file that steps through a tree in a browser, and needs no network.
///
/// A figure that it is not given, it shows as not known.
#[derive(Debug, Clone)]
pub struct Explorer {
    tree: Dat,
    figures: Option<Measurement>,
}

impl Explorer {
    /// A page for `tree`. Fails with a limit past 2,000,000 stored nodes and rules.
    pub fn new(tree: &Dat) -> Result<Self> {
        if tree.node_count() + tree.rule_count() > MAX_ENTRIES {
            let what = "stored nodes and rules in a page";
            return Err(Limit::Other { what, max: MAX_ENTRIES as u64 }.into());
        }
        Ok(Self { tree: tree.clone(), figures: None })
    }

    /// Shows the tree's length, and its average reads beside the running average.
    #[must_use]
    pub fn with_figures(self, figures: &Measurement) -> Self {
        Self { figures: Some(figures.clone()), ..self }
    }

    /// The page. It also works as the `srcdoc` of a frame that allows only scripts.
    pub fn to_html(&self) -> String {
        // The data goes in last, so that no text of the user's is ever searched for a marker.
        HTML.replacen(
            r#"<link rel="stylesheet" href="style.css">"#,
            &format!("<style>\n{STYLE}</style>"),
            1,
        )
        .replacen(r#" src="main.js">"#, &format!(">\n{}", script()), 1)
        .replacen("TREE_AS_JSON", &self.data(), 1)
    }

    /// A read is `[bit, zero, one]`, and a leaf is a list of `[bit, value]`.
    fn data(&self) -> String {
        let nodes: Vec<Value> = (self.tree.nodes())
            .map(|(_, node)| match node {
                Node::Read { bit, zero, one } => json!([bit, zero.index(), one.index()]),
                Node::Leaf(rules) => {
                    rules.iter().map(|rule| json!([rule.bit(), u8::from(rule.value())])).collect()
                }
            })
            .collect();
        let mut data = json!({
            "name": self.tree.name().map(one_line),
            "start": self.tree.start().to_string(),
            "figures": self.figures,
        });
        data["nodes"] = nodes.into();
        // Only `<` can end a script element or open a comment, and JSON has it only in strings.
        data.to_string().replace('<', "\\u003c")
    }
}

/// The modules as one: a page opened from a file may not import.
fn script() -> String {
    let (mut script, mut in_import) = (String::new(), false);
    for line in MODULES.iter().flat_map(|module| module.lines()) {
        if in_import || line.starts_with("import ") {
            in_import = !line.ends_with(';');
        } else {
            script.extend([line, "\n"]);
        }
    }
    script
}
