//! What a function that was found is called in the code.

use dat_logic::Role;

/// How a function finds its answer.
#[derive(Clone, Copy)]
pub(super) enum Form {
    Table,
    Tree,
    Gates,
}

impl Form {
    /// The name and the comment of a function whose argument has `bits` bits.
    pub(super) fn label(self, role: Role, bits: usize) -> (String, String) {
        let what = match role {
            Role::Next => "The next word",
            Role::Previous => "The word before",
            Role::Rank => "The step of a word",
            Role::Unrank => "The word at a step",
            Role::Valid => "Whether a word is in the cycle",
        };
        let (form, how) = match self {
            Self::Table => ("table", "from a table"),
            Self::Tree => ("tree", "by the branches of the tree"),
            Self::Gates => ("gates", "from a decision diagram for each bit"),
        };
        (format!("{form}_{}{bits}", role.name()), format!("{what}, {how}."))
    }
}
