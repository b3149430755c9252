//! Design strips: the sections that follow one another along the bars.

use super::ranges::{Axes, Range, overlap};
use super::{DesignSection, Role};
use crate::base::Direction;
use crate::base::numeric::{largest, sorted};
use crate::floor::thresholds::{PIER, SQUARE};
use crate::model::ModelFile;

pub struct Strip {
    pub name: String,
    pub direction: Direction,
    pub is_column_strip: bool,
    /// Indices of sections, in order along the bars.
    pub sections: Vec<usize>,
}

/// Two sections are of one strip if they share this much of the wider one.
const SHARED: f64 = 0.55;

/// The strips, numbered across each direction. They only gather results, and decide nothing.
pub fn gather(file: &ModelFile, sections: &[DesignSection]) -> Vec<Strip> {
    let mut all = Vec::new();
    for direction in Direction::BOTH {
        let axes = Axes::new(direction, file.rebar_angle);
        let place = |i: usize| {
            (
                sections[i].centre().dot(&axes.u),
                axes.bounds(&[sections[i].line.0, sections[i].line.1]).1,
            )
        };
        let is_own = |&i: &usize| {
            let DesignSection { line: (a, b), role, is_part, .. } = sections[i];
            sections[i].direction == direction
                && !is_part
                && matches!(role, Role::ColumnStrip(_) | Role::MiddleStrip | Role::Panel)
                && (b - a).normalize().dot(&axes.v).abs() > SQUARE.cos()
        };
        let (mut open, mut strips) = (Vec::<(usize, f64, Range)>::new(), Vec::<Strip>::new());
        for index in
            sorted(&(0..sections.len()).filter(is_own).collect::<Vec<_>>(), |&i| place(i).0)
        {
            let ((u, v), is_column_strip) =
                (place(index), matches!(sections[index].role, Role::ColumnStrip(_)));
            open.retain(|last| u - last.1 <= PIER * file.slab.thickness);
            let shared = |last: &(usize, f64, Range)| {
                let common = overlap(last.2, v)
                    .filter(|_| strips[last.0].is_column_strip == is_column_strip);
                common.map_or(0.0, |part| (part.1 - part.0) / (v.1 - v.0).max(last.2.1 - last.2.0))
            };
            match largest(0..open.len(), |&i| shared(&open[i]))
                .filter(|&i| shared(&open[i]) > SHARED)
            {
                Some(i) => {
                    strips[open[i].0].sections.push(index);
                    open[i] = (open[i].0, u, v);
                }
                None => {
                    open.push((strips.len(), u, v));
                    strips.push(Strip {
                        name: String::new(),
                        direction,
                        is_column_strip,
                        sections: vec![index],
                    });
                }
            }
        }
        // From the plan's lower left, in both directions.
        let across = direction.across().axis(file.rebar_angle);
        strips.sort_by_key(|strip| {
            (sections[strip.sections[strip.sections.len() / 2]].centre().dot(&across) / 10.0)
                .round() as i64
        });
        let letter = direction.name().to_uppercase();
        all.extend(
            strips
                .into_iter()
                .zip(1..)
                .map(|(strip, number)| Strip { name: format!("{letter}{number}"), ..strip }),
        );
    }
    all
}
