//! The plain encoding: a complete tree, with variables for each node's bit, each leaf's rules and
//! each word's path. It shares no code with the crate, and breaks no symmetry.

struct Plain {
    solver: cadical::Solver,
    variables: i32,
}

impl Plain {
    fn table(&mut self, rows: usize, columns: usize) -> Vec<Vec<i32>> {
        let mut fresh = || {
            self.variables += 1;
            self.variables
        };
        (0..rows).map(|_| (0..columns).map(|_| fresh()).collect()).collect()
    }

    fn add(&mut self, clause: impl IntoIterator<Item = i32>) {
        self.solver.add_clause(clause);
    }

    fn at_most(&mut self, most: usize, lits: &[i32]) {
        for set in (0..1usize << lits.len()).filter(|set| set.count_ones() as usize == most + 1) {
            self.add((0..lits.len()).filter(|i| set >> i & 1 == 1).map(|i| -lits[i]));
        }
    }

    /// For each word and bit, the literal that says the bit is 1 in the word's successor.
    fn successors(&mut self, bits: usize, reads: usize, writes: usize) -> Vec<Vec<i32>> {
        let leaves = 1 << reads;
        let node_bit = self.table(leaves, bits);
        let (has_rule, value) = (self.table(leaves, bits), self.table(leaves, bits));
        let (passes, next) = (self.table(1 << bits, 2 * leaves), self.table(1 << bits, bits));
        for leaf in 0..leaves {
            self.add(node_bit[leaf].clone());
            self.at_most(1, &node_bit[leaf]);
            self.add(has_rule[leaf].clone());
            self.at_most(writes, &has_rule[leaf]);
        }
        for (word, (passes, next)) in passes.iter().zip(&next).enumerate() {
            self.add([passes[1]]);
            for (bit, &next) in next.iter().enumerate() {
                let own = word >> bit & 1;
                for node in 1..leaves {
                    self.add([-passes[node], -node_bit[node][bit], passes[2 * node + own]]);
                }
                for (leaf, &here) in passes[leaves..].iter().enumerate() {
                    self.add([-here, has_rule[leaf][bit], signed(next, own)]);
                    self.add([-here, -has_rule[leaf][bit], -value[leaf][bit], next]);
                    self.add([-here, -has_rule[leaf][bit], value[leaf][bit], -next]);
                }
            }
        }
        next
    }

    /// The walk from zero is back after `length` steps, and no sooner.
    fn walk(&mut self, next: &[Vec<i32>], length: usize) {
        let (words, bits) = (next.len(), next[0].len());
        let at = self.table(length, words);
        self.add([at[0][0]]);
        for (step, now) in at.iter().enumerate() {
            let after = &at[(step + 1) % length];
            self.add(now.clone());
            for word in 0..words {
                at[..step].iter().for_each(|before| self.add([-before[word], -now[word]]));
                now[..word].iter().for_each(|other| self.add([-other, -now[word]]));
                for (to, &arrives) in after.iter().enumerate() {
                    let differs = (0..bits).map(|bit| -signed(next[word][bit], to >> bit & 1));
                    self.add(differs.chain([-now[word], arrives]));
                }
            }
        }
    }
}

fn signed(variable: i32, value: usize) -> i32 {
    if value == 1 { variable } else { -variable }
}

/// Whether some tree within the bounds has a cycle of `length` words through zero.
pub(crate) fn exists(bits: usize, reads: usize, writes: usize, length: usize) -> bool {
    let mut plain = Plain { solver: cadical::Solver::new(), variables: 0 };
    let next = plain.successors(bits, reads.min(bits), writes);
    plain.walk(&next, length);
    plain.solver.solve().expect("no limit is set")
}
