//! A snapshot of the tree of every counter and combinator.

use std::fmt::Write;

use dat_builder::compile;
use dat_interpreter::Stepper;
use dat_model::{Dat, Limit, Limits, Node, NodeId};
use dat_source::{catalogue, parse};

fn outline(tree: &Dat, id: NodeId, depth: usize, text: &mut String) {
    match tree.node(id) {
        Node::Leaf(rules) => writeln!(text, "{rules:?}").unwrap(),
        Node::Read { bit, zero, one } => {
            writeln!(text, "b{bit}?").unwrap();
            for (value, child) in [zero, one].into_iter().enumerate() {
                write!(text, "{}{value}: ", "  ".repeat(depth + 1)).unwrap();
                outline(tree, child, depth + 1, text);
            }
        }
    }
}

#[test]
fn every_entry_keeps_its_shape() {
    let limits = Limits::default();
    for entry in catalogue().iter().filter(|entry| entry.name != "file") {
        let counter = parse(entry.example, &limits).unwrap();
        assert_eq!(counter.name().as_deref(), Some(entry.example));
        let mut text = format!("{}\n", entry.example);
        if counter.bits() <= 16 {
            let tree = compile(&*counter, &limits).unwrap();
            outline(&tree, tree.root(), 0, &mut text);
        } else {
            // This tree is too large to print, so its first paths stand for it.
            Stepper::new(&*counter)
                .take(12)
                .for_each(|step| writeln!(text, "{:?} {:?}", step.reads, step.writes).unwrap());
        }
        let name = format!("shape_{}_{}", entry.name, entry.parameters.len());
        insta::with_settings!({snapshot_path => "../../../../snapshots", prepend_module_to_snapshot => false, omit_expression => true}, {
            insta::assert_snapshot!(name, text);
        });
    }
}

#[test]
fn the_limits_on_nodes_and_rules_are_about_the_tree_that_results() {
    let others = [
        "composite(brgc(4), brgc(4))",
        "composite(binary(3), composite(brgc(2), binary(4)))",
        "join(binary(4), reverse(binary(4)))",
        "join(brgc(5), brgc(5))",
        "reverse(composite(rpgc(4), frenette(5)))",
        "reverse(join(binary(4), brgc(4)))",
        // These two are past the room that any small limit leaves for parts.
        "composite(brgc(2), brgc(400))",
        "join(binary(1500), reverse(binary(1500)))",
    ];
    let examples = catalogue().iter().filter(|entry| entry.name != "file").map(|e| e.example);
    for expression in examples.chain(others) {
        let build = |limits: &Limits| compile(&parse(expression, limits)?, limits);
        // Some examples have a tree too large for this test.
        let Ok(tree) = build(&Limits::default().with_max_work(10_000_000)) else {
            assert!(!others.contains(&expression), "{expression}");
            continue;
        };
        let (nodes, rules) = (tree.node_count(), tree.rule_count());
        let within =
            |nodes, rules| build(&Limits::default().with_max_nodes(nodes).with_max_rules(rules));
        assert_eq!(within(nodes, rules).map_err(|e| e.to_string()), Ok(tree), "{expression}");
        assert_eq!(within(nodes - 1, rules).unwrap_err().limit(), Some(Limit::Nodes(nodes - 1)));
        assert_eq!(within(nodes, rules - 1).unwrap_err().limit(), Some(Limit::Rules(rules - 1)));
    }
}

#[test]
fn an_odd_rpgc_compiles_within_the_default_work() {
    let limits = Limits::default();
    assert_eq!(
        compile(&parse("rpgc(33)", &limits).unwrap(), &limits).unwrap().node_count(),
        106_928
    );
}
