//! The checks that a verdict can hold, in the order in which it lists them.

use super::Group;
use crate::base::Face;
use crate::base::units::Kind;
use crate::standards::Topic;
use serde::{Deserialize, Serialize};

/// Declares each check with its JSON id, title, group, clause and kind of quantity.
macro_rules! checks {
    ($($name:ident: $id:literal, $title:literal, $group:ident, $topic:ident, $kind:ident;)*) => {
        #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
        #[serde(rename_all = "snake_case")]
        pub enum CheckId {
            #[default]
            $($name,)*
        }

        impl CheckId {
            fn facts(self) -> (&'static str, &'static str, Group, Topic, Kind) {
                match self {
                    $(Self::$name => ($id, $title, Group::$group, Topic::$topic, Kind::$kind),)*
                }
            }
        }
    };
}

checks! {
    DeflectionTotal: "deflection_total", "Total deflection", Serviceability, TotalDeflection, Length;
    DeflectionAfterFinishes: "deflection_after_finishes", "Deflection after finishes", Serviceability, DeflectionAfterFinishes, Length;
    DeflectionLive: "deflection_live", "Live-load deflection", Serviceability, LiveDeflection, Length;
    SpanDepth: "span_depth", "Span over depth", Serviceability, Slenderness, Ratio;
    CrackWidthBottom: "crack_width_bottom", "Crack width, bottom", Serviceability, CrackWidth, Length;
    CrackWidthTop: "crack_width_top", "Crack width, top", Serviceability, CrackWidth, Length;
    SteelStress: "steel_stress", "Steel stress", Serviceability, SteelStress, Stress;
    ConcreteStress: "concrete_stress", "Concrete stress", Serviceability, ConcreteStress, Stress;
    Footfall: "footfall", "Footfall", Serviceability, Footfall, Ratio;
    Flexure: "flexure", "Flexure", Strength, Flexure, MomentPerWidth;
    MomentTransfer: "moment_transfer", "Moment transfer", Strength, MomentTransfer, Moment;
    Shear: "shear", "One-way shear", Strength, Shear, LineLoad;
    Torsion: "torsion", "Torsion", Strength, Torsion, Moment;
    Punching: "punching", "Punching", Strength, Punching, Force;
    ConcentratedLoad: "concentrated_load", "Concentrated imposed load", Strength, ConcentratedLoad, MomentPerWidth;
    Construction: "construction", "Strength during construction", Strength, Construction, MomentPerWidth;
    Stability: "stability", "Stability", Strength, Stability, Moment;
    InPlane: "in_plane", "In-plane loads", Strength, Flexure, LineLoad;
    Materials: "materials", "Materials", Strength, Materials, Stress;
    Patterns: "patterns", "Patterns of live load", Strength, Patterns, Ratio;
    Coverage: "coverage", "Coverage", Strength, Flexure, Ratio;
    Fire: "fire", "Fire resistance", Detailing, Fire, Length;
    MinimumSteel: "minimum_steel", "Minimum steel", Detailing, MinimumSteel, AreaPerWidth;
    BarSpacing: "bar_spacing", "Bar spacing", Detailing, BarSpacing, Length;
    ClearSpacing: "clear_spacing", "Clear spacing", Detailing, ClearSpacing, Length;
    Cover: "cover", "Cover", Detailing, Cover, Length;
    Curtailment: "curtailment", "Bars at supports", Detailing, Curtailment, AreaPerWidth;
    Integrity: "integrity", "Bottom bars through columns", Detailing, Integrity, Length;
}

impl CheckId {
    /// As the JSON writes it. Punching adds a colon and the place's name.
    pub fn id(self) -> &'static str {
        self.facts().0
    }

    pub fn title(self) -> &'static str {
        self.facts().1
    }

    pub fn group(self) -> Group {
        self.facts().2
    }

    pub(crate) fn topic(self) -> Topic {
        self.facts().3
    }

    pub(super) fn kind(self) -> Kind {
        self.facts().4
    }

    pub fn is_deflection(self) -> bool {
        self <= Self::SpanDepth
    }

    pub(crate) fn crack_width(face: Face) -> Self {
        if face == Face::Bottom { Self::CrackWidthBottom } else { Self::CrackWidthTop }
    }
}
