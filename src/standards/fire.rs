//! What each code's fire tables ask of one bay.

use crate::codes::fire::{aci_216, en_1992_1_2 as en};
use crate::model::Aggregate;

/// How a bay is supported, as the tables tell them apart.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum FireSpan {
    /// A simple one-way span, or a cantilever.
    OneWay,
    /// On walls or beams all round, with its longer span over its shorter.
    TwoWay { aspect: f64 },
    /// On walls or beams, and continuous over one or more.
    Continuous,
    /// On columns.
    Flat,
}

pub struct FireBay {
    pub span: FireSpan,
    pub aggregate: Aggregate,
    /// The share of its hogging moments that the model allows to be redistributed.
    pub redistribution: f64,
}

/// One column of a fire table.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct FireRating {
    pub minutes: f64,
    pub thickness: f64,
    /// From the soffit to the lowest bars: to their centre if `is_to_centre`, and otherwise clear.
    pub cover: f64,
    pub is_to_centre: bool,
    /// The share of the top bars over inner columns that must run through the span.
    pub continuous_top_bars: f64,
}

pub(super) fn en_1992_1_2(bay: &FireBay) -> Vec<FireRating> {
    let is_elastic = bay.redistribution <= en::MOST_REDISTRIBUTION;
    let axis_distances = match bay.span {
        FireSpan::Flat if is_elastic => en::FLAT,
        FireSpan::Continuous if is_elastic => en::TWO_WAY,
        FireSpan::TwoWay { aspect: ..=1.5 } => en::TWO_WAY,
        FireSpan::TwoWay { aspect: ..=2.0 } => en::TWO_WAY_OBLONG,
        _ => en::ONE_WAY,
    };
    let (is_flat, (from, share)) = (bay.span == FireSpan::Flat, en::CONTINUOUS_TOP_BARS);
    let rating = |i: usize| FireRating {
        minutes: en::MINUTES[i],
        thickness: if is_flat { en::FLAT_THICKNESS[i] } else { en::THICKNESS[i] },
        cover: axis_distances[i],
        is_to_centre: true,
        continuous_top_bars: if is_flat && en::MINUTES[i] >= from { share } else { 0.0 },
    };
    (0..en::MINUTES.len()).map(rating).collect()
}

/// A continuous or flat slab is taken as restrained, and a single span as not.
pub(super) fn aci_216(bay: &FireBay) -> Vec<FireRating> {
    let (is_restrained, aggregate) =
        (matches!(bay.span, FireSpan::Continuous | FireSpan::Flat), bay.aggregate as usize);
    let rating = |i: usize| FireRating {
        minutes: aci_216::MINUTES[i],
        thickness: aci_216::THICKNESS[aggregate][i],
        cover: if is_restrained { aci_216::RESTRAINED_COVER } else { aci_216::COVER[aggregate][i] },
        is_to_centre: false,
        continuous_top_bars: 0.0,
    };
    (0..aci_216::MINUTES.len()).map(rating).collect()
}
