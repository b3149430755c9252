//! Every threshold that decides what is checked or where, with its source. Each is local: a multiple of
//! the slab's thickness h, of a local span or of the section's own strength. Those marked "judgement"
//! are ours; no code gives them.

// Strips and sections.

/// A column strip's width on each side of its column, over the lesser adjacent span: EN 1992-1-1,
/// Fig. I.1; ACI 318, 8.4.1.5.
pub const COLUMN_STRIP: f64 = 0.25;
/// The widest middle strip, over the column strips beside it: that of a panel twice as long as wide,
/// where both codes stop treating it as two-way.
pub const MIDDLE_STRIP: f64 = 3.0;
/// A panel up to this many times as long as wide spans two ways: EN 1992-1-1, 5.3.1(5).
pub const TWO_WAY: f64 = 2.0;
/// The width of any other strip, over the local span. Its mean is then within 5 % of a sine's peak.
pub const PANEL_STRIP: f64 = 1.0 / 3.0;
/// The least and the greatest such width, in h. The least is the slab that acts with a column in
/// ACI 318, 8.4.2.2.3; the greatest is judgement.
pub const STRIP_WIDTHS: [f64; 2] = [3.0, 12.0];
/// The width of a short section beside an opening or under a load, in h: 3d each side, as for the
/// steel ratio of EN 1992-1-1, 6.4.4(1).
pub const SHORT_SECTION: f64 = 5.0;
/// Anything narrower than this many h is part of its neighbour. It is the widest spacing of main bars
/// (EN 1992-1-1, 9.3.1.1(3); ACI 318, 8.7.2.2), so no gap between bars counts as bare concrete.
pub const SLIVER: f64 = 2.0;
/// Between sections along a strip, in h. A parabola's peak over 25 h is then missed by under 0.4 %.
pub const STATION: f64 = 1.5;
/// Shear along a support is averaged over this many d: fib Model Code 2010, 7.3.3.
pub const SHEAR_WIDTH: f64 = 4.0;
/// The effective depth over h, where there are no bars to give it.
pub const DEPTH: f64 = 0.85;
/// The same in punching, at a joint with no bars in its tension face. Judgement.
pub const BARE_JOINT_DEPTH: f64 = 0.8;
/// A beam's effective depth over its depth, for placing sections and for the shift rule. Judgement.
pub const BEAM_DEPTH: f64 = 0.9;
/// A beam's links, in mm, where its cover is checked: the lightest that are usual.
pub const ASSUMED_LINK: f64 = 6.0;
/// Bars that give no size are counted as bars of this many mm, the smallest that are usual.
pub const SMALLEST_BAR: f64 = 8.0;
/// Bars count as fully developed from this share of their strength, for the wording of a result.
pub const DEVELOPED: f64 = 0.9;
/// Within this angle, in radians, a line counts as square to the bars: EN 1992-1-1, 7.3.4(4).
pub const SQUARE: f64 = 15.0 * std::f64::consts::PI / 180.0;

// Bars.

/// Bars that stop within this many mm of an edge reach it, and are anchored by a bend. It is the
/// greatest usual cover: ACI 318, Table 20.5.1.3.1.
pub const AT_THE_EDGE: f64 = 75.0;
/// A length that bars or a drop must reach is tested at this share of it, so that those which stop just
/// there still count.
pub const JUST_SHORT: f64 = 0.97;
/// An area of greatest moment has this share of its bay's peak. Judgement.
pub const CRITICAL: f64 = 0.8;
/// The share of its cracking moment that counts as no moment at all, where nothing else could carry
/// the load: on an overhang, or in a beam. Judgement.
pub const STRAY_MOMENT: f64 = 0.05;
/// A face with no bars may keep this share of its cracking moment, which is about the error of the mesh. Judgement.
pub const ZERO_MOMENT: f64 = 0.02;
/// A support is continuous, and not simple, if it hogs by this share of the cracking moment. Judgement.
pub const CONTINUITY: f64 = 0.25;
/// A moment under this share of the one across it is put down to Poisson's ratio, and needs only
/// distribution bars. Judgement.
pub const SECONDARY_MOMENT: f64 = 0.5;
/// Where steel differs along a beam, its added top bars run this share of the span from each support,
/// and its added bottom bars stop this share short: ACI 318, Fig. 8.7.4.1.3; BS 8110, Fig. 3.24.
pub const BEAM_CUT_OFFS: [f64; 2] = [0.3, 0.08];

// Joints.

/// A support sheds moment until it is at the first of these utilisations, and a face with no bars until it is at the
/// second. Aiming below 1 lets the search for the hinges end in a few steps.
pub const SHED_TO: [f64; 2] = [0.98, 0.7];
/// From a column to the line of contraflexure, over the span: fib Model Code 2010, 7.3.5.4.
pub const CONTRAFLEXURE: f64 = 0.22;
/// A reaction's eccentricity below this many mm is the mesh's rounding, and is taken as zero.
pub const LEAST_ECCENTRICITY: f64 = 0.2;
/// Proposed studs leave this factor in hand, since the shear moves a little when bars change.
pub const STUD_MARGIN: f64 = 1.02;
/// The length of wall that acts with its end or corner, in h: 1.5d by fib Model Code 2010, 7.3.5.2.
pub const WALL_END: f64 = 1.5 * DEPTH;
/// A support more than this many times as long as thick has ends of its own: EN 1992-1-1, 5.3.1(7).
pub const BLADE: f64 = 4.0;
/// Walls that stand alone within this many h can punch as one column. Judgement.
pub const PIER: f64 = 10.0;
/// How far the slab's control perimeter lies from a support, in h: 2d by EN 1992-1-1, 6.4.2.
pub const PERIMETER: f64 = 2.0 * DEPTH;
/// A beam less than this many h deep is a band of bars within the slab. Judgement.
pub const HIDDEN_BEAM: f64 = 1.25;
/// Loads that lie within these many h of each other are also tried as one. Judgement.
pub const CLUSTERS: [f64; 3] = [1.5, 3.0, 5.0];
/// A patch or line load is tried in punching if its force in N is over this × h × its perimeter at d/2,
/// which is a tenth of the least shear strength.
pub const HEAVY_PATCH: f64 = 0.04;

// Spans and bays.

/// Two supports face each other across a place if they subtend this many degrees there. It allows for
/// an end span's peak being off its middle. Judgement.
pub const FACING: f64 = 160.0;
/// At a free edge, supports to the sides make a span while they are within the first of these many
/// projections, and leave a cantilever beyond the second. Judgement.
pub const BESIDE: [f64; 2] = [1.5, 2.5];
/// A span runs through an opening if the way round it is at most this many times as long. Judgement.
pub const DETOUR: f64 = 1.15;
/// Two areas of slab are one bay if the neck between them is this share of the smaller's width. Judgement.
pub const NECK: f64 = 0.8;
