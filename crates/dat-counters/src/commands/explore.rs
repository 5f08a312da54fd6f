//! A page that steps through a tree.

use std::time::Duration;

use dat_measure::Options;
use dat_render::Explorer;
use serde::Serialize;

use crate::{Code, Limits, Measurement, Report, Result};

/// The default time for the figures. The page is of use without them.
const MEASURING: Duration = Duration::from_secs(5);

/// What [`Code::explore`] gives.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct ExploreReport {
    /// The page, which needs no network.
    #[serde(skip)]
    pub html: String,
    /// The figures that it shows.
    pub figures: Measurement,
}

impl Code {
    /// Writes a page that steps through the tree. Without a deadline its figures get 5 seconds.
    pub fn explore(&self, limits: &Limits) -> Result<ExploreReport> {
        let tree = self.tree(limits)?;
        let title = self.title(tree.name());
        let explorer = Explorer::new(&tree.with_name(title))?;
        // The counter may know more of its cycle than its tree can tell.
        let figures = self.analysis_for(MEASURING, limits)?.measure(&Options::default())?;
        Ok(ExploreReport { html: explorer.with_figures(&figures).to_html(), figures })
    }
}

impl Report for ExploreReport {}
