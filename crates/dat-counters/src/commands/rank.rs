//! From a word to its step, and back.

use serde::{Serialize, Serializer};
use serde_json::json;

use super::{LONG_RUN, OPEN_ENDED};
use crate::{Code, Limits, Natural, Report, Result, Word};

/// A word and its step: what [`Code::rank`] and [`Code::unrank`] give.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct RankReport {
    /// The number of steps from the start word.
    pub rank: Natural,
    /// The word there.
    pub word: Word,
}

impl Code {
    /// The step at which `word` occurs, or a no. Without a deadline it gets 20 seconds.
    pub fn rank(&self, word: &Word, limits: &Limits) -> Result<RankReport> {
        let rank = self.analysis_for(OPEN_ENDED, limits)?.expect_rank(word)?;
        Ok(RankReport { rank, word: word.clone() })
    }

    /// The word at `step`, round the cycle again if need be. Without a deadline it gets 600 seconds.
    pub fn unrank(&self, step: impl Into<Natural>, limits: &Limits) -> Result<RankReport> {
        let rank = step.into();
        let word = self.analysis_for(LONG_RUN, limits)?.unrank(&rank)?;
        Ok(RankReport { rank, word })
    }
}

impl Serialize for RankReport {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        json!({"rank": self.rank.to_string(), "word": self.word.to_string()}).serialize(serializer)
    }
}

impl Report for RankReport {}
