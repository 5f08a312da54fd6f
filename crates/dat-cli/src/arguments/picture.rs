//! The kind of file that a picture is.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use dat_counters::{PictureFormat, Result};

use crate::output::Output;

/// Reads one of `names`, or an extension that stands for one.
pub(crate) fn picture_format(
    names: &[&'static str],
) -> impl TypedValueParser<Value = PictureFormat> + use<> {
    let value = |&name: &&'static str| match name {
        "dot" => PossibleValue::new(name).alias("gv"),
        "tikz" => PossibleValue::new(name).alias("tex"),
        _ => PossibleValue::new(name),
    };
    PossibleValuesParser::new(names.iter().map(value))
        .try_map(|name| PictureFormat::from_name(&name).ok_or("no such format"))
}

/// The format that the name of `output` asks for, if any. Only a tree can be DOT or TikZ.
pub(crate) fn format_of(output: &Output, is_tree: bool) -> Result<Option<PictureFormat>> {
    let fits = |format: &_| is_tree || !matches!(format, PictureFormat::Dot | PictureFormat::Tikz);
    let choices = match is_tree {
        true => "a tree is drawn as .dot, .svg, .png or .pdf, or as TikZ in .tex",
        false => "this can be written only as .svg, .png or .pdf",
    };
    output.kind(|extension| PictureFormat::from_name(extension).filter(fits), choices)
}
