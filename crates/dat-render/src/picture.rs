//! A finished drawing, and the kinds of file that it can be.

use dat_model::{Error, Result};

/// The kinds of file. Tracks, discs and plots come as SVG, PNG and PDF, and a tree also as DOT and TikZ.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum PictureFormat {
    /// Graphviz's language.
    #[default]
    Dot,
    /// Scalable Vector Graphics.
    Svg,
    /// A bitmap.
    Png,
    /// One page of PDF.
    Pdf,
    /// A LaTeX document of one TikZ picture, which can be pasted into a paper.
    Tikz,
    /// Closed outlines for CAD programs, only of a disc at true size.
    Dxf,
}

impl PictureFormat {
    /// The format with this name or file extension, in any case: `svg`, `tikz`, `tex` and so on.
    pub fn from_name(name: &str) -> Option<Self> {
        match name.to_ascii_lowercase().as_str() {
            "dot" | "gv" => Some(Self::Dot),
            "svg" => Some(Self::Svg),
            "png" => Some(Self::Png),
            "pdf" => Some(Self::Pdf),
            "tikz" | "tex" => Some(Self::Tikz),
            "dxf" => Some(Self::Dxf),
            _ => None,
        }
    }

    pub(crate) fn no_dxf() -> Error {
        Error::invalid("DXF is only for a disc at true size, which needs `diameter=MM`")
    }

    /// Fails unless [`Picture::from_svg`] can make this format.
    #[doc(hidden)]
    pub fn expect_image(self) -> Result<Self> {
        match self {
            Self::Svg | Self::Png | Self::Pdf => Ok(self),
            Self::Dxf => Err(Self::no_dxf()),
            Self::Dot | Self::Tikz => {
                Err(Error::invalid("tracks, discs and plots are drawn only as SVG, PNG or PDF"))
            }
        }
    }
}

/// A finished drawing.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Picture {
    /// The file.
    pub bytes: Vec<u8>,
    /// What the drawing leaves out and what Graphviz warned of, a sentence each.
    pub notes: Vec<String>,
}

impl Picture {
    pub(crate) fn from_text(text: String) -> Self {
        Self { bytes: text.into_bytes(), notes: Vec::new() }
    }
}
