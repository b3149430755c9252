//! Tabulated fire resistance of solid slabs, in minutes and mm. Neither standard was seen: the values are those of
//! open transcriptions, which docs/codes.md names.

/// EN 1992-1-2:2004, Tables 5.8 and 5.9.
pub mod en_1992_1_2 {
    pub const MINUTES: [f64; 6] = [30.0, 60.0, 90.0, 120.0, 180.0, 240.0];
    /// Of a slab on walls or beams.
    pub const THICKNESS: [f64; 6] = [60.0, 80.0, 100.0, 120.0, 150.0, 175.0];
    /// Axis distances, from the soffit to the centre of the lowest bars.
    pub const ONE_WAY: [f64; 6] = [10.0, 20.0, 30.0, 40.0, 55.0, 65.0];
    /// For ly/lx up to 1.5, and for continuous slabs.
    pub const TWO_WAY: [f64; 6] = [10.0, 10.0, 15.0, 20.0, 30.0, 40.0];
    /// For ly/lx from 1.5 to 2.
    pub const TWO_WAY_OBLONG: [f64; 6] = [10.0, 15.0, 20.0, 25.0, 40.0, 50.0];
    pub const FLAT_THICKNESS: [f64; 6] = [150.0, 180.0, 200.0, 200.0, 200.0, 200.0];
    pub const FLAT: [f64; 6] = [10.0, 15.0, 25.0, 35.0, 45.0, 50.0];
    /// With more redistribution than this, a continuous or flat slab takes the one-way axis distance, 5.7.3(2) and 5.7.4(1).
    pub const MOST_REDISTRIBUTION: f64 = 0.15;
    /// From this many minutes, this share of a flat slab's top bars runs through the span in the column strip, 5.7.4(2).
    pub const CONTINUOUS_TOP_BARS: (f64, f64) = (90.0, 0.2);
}

/// ACI 216.1M-14, for bars that are not prestressed.
pub mod aci_216 {
    pub const MINUTES: [f64; 5] = [60.0, 90.0, 120.0, 180.0, 240.0];
    /// With siliceous and with carbonate aggregate.
    pub const THICKNESS: [[f64; 5]; 2] =
        [[90.0, 110.0, 125.0, 155.0, 175.0], [80.0, 100.0, 115.0, 145.0, 170.0]];
    /// Clear cover in a slab that is not restrained, with each aggregate. The table's 20 mm is ¾ in, and is taken as 19.
    pub const COVER: [[f64; 5]; 2] =
        [[19.0, 19.0, 25.0, 30.0, 40.0], [19.0, 19.0, 19.0, 30.0, 30.0]];
    pub const RESTRAINED_COVER: f64 = 19.0;
}
