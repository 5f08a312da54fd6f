//! The diagrams and the tower, against plain walks and truth tables.

use std::collections::HashSet;
use std::time::Duration;

use dat_diagram::{Diagram, Link, Scaffold, Set, Tower};
use dat_model::{Dat, Interrupt, Limit, Limits, Natural, Word};
use dat_testkit::{builder, orbit, random_cycle, random_tree, random_word, scatter};
use fastrand::Rng;

/// A complete tree that takes each word to the one at its index.
fn tree_of_table(bits: usize, next: &[u64], start: u64) -> Dat {
    let mut builder = builder(bits);
    let rules =
        |next: u64| (0..bits).map(move |bit| dat_model::Rule::new(bit, next >> bit & 1 == 1));
    let mut level: Vec<_> = next.iter().map(|&next| builder.leaf(rules(next)).unwrap()).collect();
    for bit in 0..bits {
        level = level.chunks(2).map(|pair| builder.read(bit, pair[0], pair[1]).unwrap()).collect();
    }
    builder.finish(level[0], Word::from_u64(bits, start)).unwrap()
}

/// Random trees, cycles, permutations and lassos, most of them long enough to need several levels.
fn trees() -> impl Iterator<Item = (Rng, Dat)> {
    (0..dat_testkit::fuzz_rounds(100)).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let bits = rng.usize(6..=8);
        let mut words: Vec<u64> = (0..1 << bits).collect();
        rng.shuffle(&mut words);
        let tree = match seed % 5 {
            0 => random_tree(seed, rng.usize(1..=9)),
            1 => scatter(&random_cycle(seed, bits, rng.usize(2..=1 << bits)), seed, 9),
            2 => tree_of_table(bits, &words, rng.u64(..1 << bits)),
            kind => {
                // In nearly sorted words the high bits change seldom, and so leave a level for good.
                if kind == 4 {
                    words.sort_by_key(|word| word >> (seed % 7));
                }
                let count = rng.usize(1..=words.len());
                let mut next: Vec<u64> = words.iter().map(|_| rng.u64(..1 << bits)).collect();
                words[..count].windows(2).for_each(|pair| next[pair[0] as usize] = pair[1]);
                next[words[count - 1] as usize] = words[rng.usize(..count)];
                tree_of_table(bits, &next, words[0])
            }
        };
        (rng, tree)
    })
}

fn all_words(tree: &Dat) -> impl Iterator<Item = Word> + use<> {
    let bits = tree.bits();
    (0..1 << bits).map(move |word| Word::from_u64(bits, word))
}

fn set_of<'a>(diagram: &Diagram, words: impl IntoIterator<Item = &'a Word>) -> Set {
    words
        .into_iter()
        .fold(diagram.none(), |set, word| diagram.or(&set, &diagram.word(word)).unwrap())
}

#[test]
fn the_tower_agrees_with_the_walk() {
    for (mut rng, tree) in trees() {
        let (words, entry) = orbit(&tree);
        let tower = Tower::new(&tree, &Limits::default()).unwrap();
        let diagram = tower.diagram();
        assert_eq!(
            (tower.tail(), tower.loop_length()),
            (entry.into(), (words.len() - entry).into())
        );
        assert_eq!(*tower.words(), set_of(diagram, &words));
        for step in [0, words.len() - 1, rng.usize(..words.len()), rng.usize(..words.len())] {
            assert_eq!(tower.rank(&words[step]).unwrap(), Some(step.into()));
            let rounds = Natural::from(if step < entry { 0 } else { words.len() - entry }) << 70;
            assert_eq!(tower.unrank(&(rounds + step)).unwrap(), words[step]);
        }
        let some: Vec<Word> = (0..3).map(|_| random_word(&mut rng, tree.bits())).collect();
        let step_of = |word: &Word| words.iter().position(|other| other == word);
        assert_eq!(tower.rank(&some[0]).unwrap(), step_of(&some[0]).map(Natural::from));
        let first =
            some.iter().filter_map(step_of).min().map(|step| (step.into(), words[step].clone()));
        assert_eq!(tower.first_in(&set_of(diagram, &some)).unwrap(), first);

        let mut basin: HashSet<Word> = words.iter().cloned().collect();
        let mut outside: Vec<Word> = all_words(&tree).collect();
        while let Some(index) =
            outside.iter().position(|word| basin.contains(&tree.successor(word)))
        {
            basin.insert(outside.swap_remove(index));
        }
        assert_eq!(tower.basin().unwrap(), set_of(diagram, &basin));

        let (rank_bits, toggles) = (tower.rank_bits().unwrap(), tower.backward_toggles().unwrap());
        let backward = tower.backward_tree().ok();
        assert_eq!(backward.is_some(), entry == 0);
        let spell = |sets: &[Set], word| {
            Word::from_fn(sets.len(), |bit| diagram.contains(&sets[bit], word))
        };
        for (step, word) in words.iter().enumerate() {
            assert_eq!(spell(&rank_bits, word).to_natural(), step.into());
            if let Some(backward) = &backward {
                assert_eq!(tree.successor(&backward.successor(word)), *word);
                assert_eq!(tree.successor(&(word ^ &spell(&toggles, word))), *word);
            }
        }
    }
}

#[test]
fn sets_agree_with_truth_tables() {
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let tree = random_tree(seed, rng.usize(1..=6));
        let diagram = Diagram::new(&tree, &Limits::default()).unwrap();
        let [a, b] =
            [(); 2].map(|()| all_words(&tree).filter(|_| rng.u8(..3) == 0).collect::<Vec<_>>());
        let (set_a, set_b) = (set_of(&diagram, &a), set_of(&diagram, &b));
        let agree = |set: dat_model::Result<Set>, test: &dyn Fn(&Word) -> bool| {
            let words: Vec<Word> = all_words(&tree).filter(test).collect();
            let set = set.unwrap();
            assert!(all_words(&tree).all(|word| diagram.contains(&set, &word) == test(&word)));
            assert_eq!(set, set_of(&diagram, &words));
            assert_eq!(diagram.count(&set).unwrap(), words.len().into());
            assert_eq!(diagram.pick(&set).map(|word| test(&word)), words.first().map(|_| true));
        };
        let (mask, bit) = (random_word(&mut rng, tree.bits()), rng.usize(..tree.bits()));
        assert_eq!(set_a == set_b, a == b);
        agree(diagram.xor(&set_a, &set_b), &|word| a.contains(word) != b.contains(word));
        agree(diagram.minus(&diagram.not(&set_a), &set_b), &|word| {
            !a.contains(word) && !b.contains(word)
        });
        agree(diagram.image(&set_a), &|word| a.iter().any(|from| tree.successor(from) == *word));
        agree(diagram.preimage(&set_a), &|word| a.contains(&tree.successor(word)));
        agree(diagram.inverted(&set_a, &mask), &|word| a.contains(&(word ^ &mask)));
        agree(diagram.given(&set_a, bit, true), &|word| {
            a.contains(&Word::from_fn(word.bits(), |other| other == bit || word.get(other)))
        });
        agree(Ok(diagram.toggles().unwrap().remove(bit)), &|word| {
            (word ^ &tree.successor(word)).get(bit)
        });

        let simple = diagram.simplify(&set_a, &set_b).unwrap();
        assert!(simple.node_count() <= set_a.node_count());
        agree(diagram.and(&simple, &set_b), &|word| a.contains(word) && b.contains(word));

        let nodes = diagram.export(&[set_a.clone(), set_b.clone(), set_a.clone()]);
        assert_eq!(nodes.roots[0], nodes.roots[2]);
        for word in all_words(&tree) {
            let mut link = nodes.roots[1];
            while let Link::Branch(index) = link {
                let branch = nodes.branches[index];
                link = if word.get(branch.bit) { branch.one } else { branch.zero };
            }
            assert_eq!(link == Link::Yes, b.contains(&word));
        }
    }
}

#[test]
fn every_limit_ends_the_work_and_none_gives_a_wrong_answer() {
    let (tree, limits) = (random_cycle(1, 8, 200), Limits::default());
    let limit = |limits: Limits| Tower::new(&tree, &limits).unwrap_err().limit();
    let interrupt = Interrupt::new();
    interrupt.raise();
    assert_eq!(limit(limits.clone().with_interrupt(interrupt)), Some(Limit::Interrupted));
    assert_eq!(
        limit(limits.clone().with_timeout(Duration::ZERO)),
        Some(Limit::Time(Duration::ZERO))
    );
    assert_eq!(limit(limits.clone().with_max_nodes(500)), Some(Limit::Nodes(500)));

    let work = Tower::new(&tree, &limits).unwrap().diagram().work();
    let length =
        |work| Tower::within(&tree, &limits, work).unwrap().map(|tower| tower.word_count());
    assert_eq!(length(work), Some(200u8.into()));
    let diagram = Diagram::new(&tree, &limits).unwrap();
    let mut scaffold = Scaffold::new(&diagram);
    let turn = |turns: u64| {
        let tower = diagram.attempt(work / 8 + turns * 100, || scaffold.build(&diagram));
        Some((turns, tower.unwrap()?))
    };
    let (turns, tower) = (0..).find_map(turn).unwrap();
    assert!(turns > 0 && tower.word_count() == 200u8.into());
    assert!((0..20).all(|part| length(work * part / 20).is_none()));
}
