use super::{assert_near, table};
use crate::base::units::{FOOT, INCH, POUND, PSI, Units};
use crate::codes::aci318::*;

fn si(value: f64) -> Fc {
    Fc { value, units: Units::Si }
}

fn us(psi: f64) -> Fc {
    Fc { value: psi * PSI, units: Units::Us }
}

#[test]
fn si_shear_and_steel_by_mento() {
    assert_near(si(28.0).lambda_s(400.0), 0.87706, 1e-4);
    table(&[(28.0, 0.61261), (80.0, 0.9609)], |f| si(f).v_c_19(400.0, 0.008));
    table(&[(28.0, 0.89956), (80.0, 1.411)], |f| si(f).v_c_14());
    table(&[(28.0, 3.4924), (80.0, 5.9032)], |f| si(f).v_s_max());
    table(&[(28.0, 0.43919)], |f| si(f).v_without_links());
    table(&[(28.0, 0.35), (80.0, 0.55454)], |f| si(f).least_links());
    table(&[(28.0, 0.0033333), (80.0, 0.005324)], |f| si(f).rho_min_beam(420.0));
    table(&[(20.0, 336.0), (60.0, 275.6)], |cover| si(28.0).s_max(250.0, cover));
    assert_eq!(si(28.0).f_yt(550.0), 420.0);
}

#[test]
fn inch_pound_shear_and_steel_by_mento() {
    table(&[(4000.0, 88.752), (12000.0, 140.33)], |f| us(f).v_c_19(16.0 * INCH, 0.008) / PSI);
    table(&[(4000.0, 126.49), (12000.0, 200.0)], |f| us(f).v_c_14() / PSI);
    table(&[(4000.0, 505.96), (12000.0, 876.36)], |f| us(f).v_s_max() / PSI);
    table(&[(4000.0, 63.246)], |f| us(f).v_without_links() / PSI);
    table(&[(4000.0, 50.0), (12000.0, 82.158)], |f| us(f).least_links() / PSI);
    table(&[(4000.0, 0.0033333), (12000.0, 0.0054772)], |f| us(f).rho_min_beam(60e3 * PSI));
    table(&[(0.75, 13.333), (2.25, 11.042)], |cover| {
        us(4000.0).s_max(36e3 * PSI, cover * INCH) / INCH
    });
    assert_near(us(4000.0).f_yt(550.0) / PSI, 60e3, 1e-9);
}

#[test]
fn bending_by_mento() {
    table(&[(25.0, 0.85), (35.0, 0.8), (60.0, 0.65)], beta_1);
    let controlled = Edition::Of2019.tension_controlled(0.0021);
    table(&[(0.001, 0.65), (0.004, 0.80833), (0.006, 0.9)], |strain| {
        phi_flexure(strain, 0.0021, controlled)
    });
    assert_eq!(rho_min_14(60e3 * PSI), 0.0018);
}

#[test]
fn thickness_by_mccormac_and_brown() {
    let f_y = 60e3 * PSI;
    // Table 4.1.
    let ends = [Some(0), Some(1), Some(2), None];
    for (is_beam, ratios) in [(false, [20.0, 24.0, 28.0, 10.0]), (true, [16.0, 18.5, 21.0, 8.0])] {
        table(&[0, 1, 2, 3].map(|i| (ends[i], ratios[i])), |ends| {
            6e3 / h_min_one_way(6e3, f_y, ends, is_beam)
        });
    }
    // Table 16.1.
    let rows = [
        ((40e3, true, false), 33.0),
        ((60e3, true, false), 30.0),
        ((60e3, false, true), 36.0),
        ((75e3, true, true), 31.0),
    ];
    table(&rows, |(psi, is_edge, has_drops)| {
        8e3 / h_min_flat(Edition::Of2014, 8e3, psi * PSI, is_edge, has_drops)
    });
    // Examples 16.1 and 16.2.
    assert_near(h_min_flat(Edition::Of2019, 18.67 * FOOT, f_y, false, false) / INCH, 6.79, 0.001);
    assert_near(h_min_on_beams(23.0 * FOOT, 1.21, 2.41, f_y, false) / INCH, 6.47, 0.001);
}

#[test]
fn flanges_and_spacing_by_mccormac_and_brown() {
    // Example 5.1 finds widths of 60 in by the next web, and 74 in by the slab, with a web of 10 in.
    let width = |clear: f64| {
        10.0 + 2.0 * overhanging_flange(clear * INCH, 30.0 * FOOT, 4.0 * INCH, true) / INCH
    };
    table(&[(25.0, 60.0), (100.0, 74.0)], width);
    // Section 4.2.
    table(&[([12.0, 15.0], 25.0), ([32.0, 20.0], 32.0), ([12.0, 30.0], 40.0)], |[bar, stone]| {
        clear_spacing(bar, stone)
    });
}

#[test]
fn torsion_of_example_15_1_of_mccormac_and_brown() {
    let (f_c, b, h, torque) = (us(4000.0), 16.0 * INCH, 26.0 * INCH, POUND * INCH);
    let (hoop, f_y) = (Hoop::inside(b, h, 1.75 * INCH), 60e3 * PSI);
    assert_near(PHI_SHEAR * t_th(f_c, b, h) / torque, 97_723.0, 1e-4);
    assert_near(hoop.t_n(0.0167 * INCH * f_y) / torque, 480e3, 0.003);
    assert_near(hoop.t_max(60e3 / (16.0 * 23.5) * PSI, 246.0 * PSI) / torque, 360e3, 0.003);
    assert_near(hoop.a_l(480e3 * torque, f_c, f_y) / (INCH * INCH), 1.17, 0.003);
}

#[test]
fn development_by_design_aid_15_4_4_of_the_pci() {
    // Whole inches, for Grade 60.
    for (eighths, psi, is_top, inches) in [
        (3.0, 3000.0, false, 16.0),
        (4.0, 4000.0, false, 19.0),
        (4.0, 4000.0, true, 25.0),
        (5.0, 4000.0, false, 24.0),
        (3.0, 6000.0, false, 12.0),
    ] {
        assert_eq!(
            (us(psi).l_d(eighths / 8.0 * INCH, 60e3 * PSI, is_top, true) / INCH).round(),
            inches
        );
    }
    // With too little cover the table gives 3/50 for 1/25: 3 × 60,000/(50 × √4,000) × 0.625 = 35.6 in.
    assert_eq!((us(4000.0).l_d(0.625 * INCH, 60e3 * PSI, false, false) / INCH).round(), 36.0);
}

#[test]
fn two_way_shear_of_the_csi_example() {
    let least = us(4000.0).two_way(3.0, 40.0, 8.5, 130.0).into_iter().fold(1.0, f64::min);
    assert_near(PHI_SHEAR * least * us(4000.0).root() / PSI, 158.0, 0.001);
    table(&[([44.5, 20.5], 0.4955), ([20.5, 44.5], 0.31153)], |[b_1, b_2]| 1.0 - gamma_f(b_1, b_2));
}
