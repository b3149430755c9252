//! 7.3.1, 8.3.1 and 9.3.1: the least thickness that needs no calculation of deflection.

use super::Aci;
use crate::base::Figure;
use crate::base::units::Kind;
use crate::codes::aci318;
use crate::standards::{Slender, SpanKind, Working};

/// The length that the rule measures, the least thickness, and the table that gives it.
fn least(code: &Aci, span: &Slender) -> (f64, f64, &'static str) {
    let (f_y, is_slab) = (code.f_y(), !span.is_beam && span.kind != SpanKind::Cantilever);
    let panel = span.panel.filter(|_| is_slab);
    let (is_free_edge, has_drops) = match span.kind {
        SpanKind::Flat { is_edge, has_drops, has_edge_beams } => {
            (is_edge && !has_edge_beams, has_drops)
        }
        _ => (false, false),
    };
    let on_columns = |l_n: f64| {
        (l_n, aci318::h_min_flat(code.edition, l_n, f_y, is_free_edge, has_drops), "8.3.1.1")
    };
    let one_way = |ends: Option<u8>| {
        let table = if span.is_beam { "9.3.1.1" } else { "7.3.1.1" };
        (span.span, aci318::h_min_one_way(span.span, f_y, ends, span.is_beam), table)
    };
    match (panel, span.kind) {
        (Some([long, _, alpha_fm]), _) if alpha_fm <= 0.2 => on_columns(long),
        (Some([long, short, alpha_fm]), kind)
            if long <= 2.0 * short || matches!(kind, SpanKind::Flat { .. }) =>
        {
            (
                long,
                aci318::h_min_on_beams(long, (long / short).min(2.0), alpha_fm, f_y, is_free_edge),
                "8.3.1.2",
            )
        }
        (_, SpanKind::Flat { .. }) => on_columns(span.span),
        (_, SpanKind::Simple) => one_way(Some(0)),
        (_, SpanKind::End) => one_way(Some(1)),
        (_, SpanKind::Inner) => one_way(Some(2)),
        (_, SpanKind::Cantilever) => one_way(None),
    }
}

pub fn slenderness(code: &Aci, span: &Slender, working: &mut Working) -> (f64, f64) {
    let (length, h_min, table) = least(code, span);
    let (own, allowed) = (length / span.h, length / h_min);
    working.line(|| {
        Figure::new(
            "Span over thickness",
            format!("{}/{}", Kind::Length.term(length), Kind::Length.term(span.h)),
            Kind::Ratio,
            own,
        )
    });
    working.line(|| {
        let scope = if table.starts_with('8') { "" } else { ", which is not for brittle finishes" };
        let basis =
            format!("a thickness of {} by Table {table}{scope}", Kind::Length.quoted(h_min));
        Figure::new("Span over thickness by the code's rule", basis, Kind::Ratio, allowed)
    });
    (own, allowed)
}
