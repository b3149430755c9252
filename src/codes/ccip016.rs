//! Footfall vibration by the method of CCIP-016 \[Willford 2006\]. Frequencies are in Hz.

use std::f64::consts::TAU;

/// The harmonics of the pace that excite resonance.
pub const HARMONICS: [f64; 4] = [1.0, 2.0, 3.0, 4.0];
/// The slowest pace that is considered.
pub const SLOWEST_PACE: f64 = 1.0;
/// The resonant response sums the modes below this frequency.
pub const RESONANT_MODES: f64 = 15.0;
/// The impulsive response sums the modes up to this multiple of the first frequency.
pub const IMPULSIVE_MODES: f64 = 2.0;

/// The design force of harmonic `h` over the walker's weight, at the harmonic's own frequency `f_h`.
pub fn load_factor(h: f64, f_h: f64) -> f64 {
    match h as u8 {
        1 => (0.41 * (f_h - 0.95)).min(0.56),
        2 => 0.069 + 0.0056 * f_h,
        3 => 0.033 + 0.0064 * f_h,
        _ => 0.013 + 0.0065 * f_h,
    }
}

/// The share ρ of the steady-state response that harmonic `h` builds up in a walk of some `steps`.
pub fn build_up(h: f64, steps: f64, zeta: f64) -> f64 {
    1.0 - (-TAU * zeta * 0.55 * h * steps).exp()
}

/// The real and imaginary parts of a mode's acceleration, for a unit force on a unit mass. `r` is the
/// forcing frequency over the mode's.
pub fn accelerance(r: f64, zeta: f64) -> [f64; 2] {
    let (a, b) = (1.0 - r * r, 2.0 * zeta * r);
    [a, -b].map(|part| r * r * part / (a * a + b * b))
}

/// The peak acceleration that can just be felt, mm/s².
pub fn perceptible_acceleration(f_h: f64) -> f64 {
    match f_h {
        ..4.0 => 14.1 / f_h.sqrt(),
        ..8.0 => 7.1,
        _ => 7.1 * f_h / 8.0,
    }
}

/// The design impulse of one footstep at the pace `f_w` on a mode of frequency `f_m`, N·s.
pub fn impulse(f_w: f64, f_m: f64) -> f64 {
    54.0 * f_w.powf(1.43) / f_m.powf(1.3)
}

/// The RMS velocity that can just be felt on a floor whose first frequency is `f_1`, mm/s.
pub fn perceptible_velocity(f_1: f64) -> f64 {
    if f_1 < 8.0 { 5.0 / (TAU * f_1) } else { 0.1 }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::numeric::assert_near;

    #[test]
    fn the_fourth_harmonic_in_resonance_by_hand() {
        // At 7 Hz: α = 0.013 + 0.0455. Sixteen steps give N = 35.2, and ρ = 1 − exp(−4.423).
        assert_near(load_factor(4.0, 7.0), 0.0585, 1e-9);
        assert_near(build_up(4.0, 16.0, 0.02), 0.9880, 1e-4);
        // At resonance the amplification is 1/2ζ, a quarter of a cycle behind the force.
        assert_eq!(accelerance(1.0, 0.02)[0], 0.0);
        assert_near(accelerance(1.0, 0.02)[1], -25.0, 1e-9);
    }

    #[test]
    fn the_first_harmonic_is_capped() {
        assert_near(load_factor(1.0, 2.0), 0.4305, 1e-9);
        assert_near(load_factor(1.0, 2.5), 0.56, 1e-9);
    }

    #[test]
    fn the_thresholds_of_perception_are_one_curve() {
        // A peak acceleration is √2·2πf times the RMS velocity of the same motion.
        for f in [4.0, 6.0, 8.0, 12.0] {
            let peak = 2f64.sqrt() * TAU * f * perceptible_velocity(f);
            assert_near(perceptible_acceleration(f), peak, 0.005);
        }
        assert_near(perceptible_acceleration(2.0), 9.97, 1e-3);
    }
}
