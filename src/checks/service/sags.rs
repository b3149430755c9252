//! The places at which a deflected shape is judged, each with its span.

use crate::base::geometry::{Point, Segment};
use crate::base::numeric::largest;
use crate::checks::case::Case;
use crate::checks::results::Location;
use crate::floor::spans::deflection::{Rule, Span};
use crate::floor::thresholds::SLIVER;
use crate::plate::field::Shape;

/// A deflection that has a span to be judged against.
#[derive(Debug, Clone, Copy)]
pub struct Sag {
    pub value: f64,
    pub at: Point,
    pub span: Span,
    pub pattern: usize,
    /// −1 on a piece of slab that is pushed up as a whole, which is judged the other way up.
    pub sense: f64,
}

impl Sag {
    pub fn location(&self) -> Location {
        Location::Span { at: self.at, span: self.span }
    }

    /// The same deflection in some state.
    pub fn measure(&self, case: &Case, shape: Shape) -> f64 {
        let ((root, far), w) =
            (self.span.line, |p: Point| shape.deflection(case.supports().folded(p)));
        let support = match self.span {
            Span { is_relative: false, .. } => 0.0,
            Span { rule: Rule::Cantilever | Rule::PartlyCantilever, .. } => w(root),
            _ => {
                w(root)
                    + (w(far) - w(root))
                        * crate::base::geometry::fraction_along(self.at, self.span.line)
            }
        };
        self.sense * (shape.deflection(self.at) - support)
    }
}

/// For each piece of the slab, 1 if its loads act downward as a whole, and else −1.
pub fn senses(case: &Case) -> Vec<f64> {
    let mesh = case.floor.mesh();
    let mut totals = vec![0.0; mesh.pieces.iter().max().map_or(0, |last| last + 1)];
    for (element, &piece) in mesh.pieces.iter().enumerate() {
        totals[piece] += case
            .loads
            .groups
            .iter()
            .map(|group| group.loading.total_on(mesh, element))
            .sum::<f64>();
    }
    totals.into_iter().map(|total| if total < 0.0 { -1.0 } else { 1.0 }).collect()
}

/// The peaks of a shape, each just inside the slab.
fn peaks(shape: Shape, senses: &[f64]) -> Vec<Point> {
    let mesh = shape.mesh;
    let (mut highest, mut owner) =
        (vec![f64::NEG_INFINITY; mesh.nodes.len()], vec![None; mesh.nodes.len()]);
    let w = |element: usize, node: usize| senses[mesh.pieces[element]] * shape.movements[node].x;
    for element in 0..mesh.elements.len() {
        let top = mesh
            .rim_of(element)
            .iter()
            .map(|&node| w(element, node))
            .fold(f64::NEG_INFINITY, f64::max);
        for &node in mesh.rim_of(element) {
            (highest[node], owner[node]) = (highest[node].max(top), Some(element));
        }
    }
    let peak = |(node, owner): (usize, &Option<usize>)| {
        let element =
            owner.filter(|&element| w(element, node) == highest[node] && highest[node] > 1e-6)?;
        let (value, at) = shape.extreme_near(node);
        let at = if value * senses[mesh.pieces[element]] > 0.0 { at } else { mesh.nodes[node] };
        Some(
            at + (mesh.centre_of(mesh.locate(at.lerp(&mesh.centre_of(element), 1e-6))) - at)
                .cap_magnitude(0.5),
        )
    };
    owner.iter().enumerate().filter_map(peak).collect()
}

/// The peaks of a shape, the middle of each bay, and the lowest point along each line of columns and each beam.
pub fn find(case: &Case, shape: Shape, senses: &[f64], pattern: usize) -> Vec<Sag> {
    let (mesh, structure) = (shape.mesh, case.structure);
    let sense = |p: Point| senses[mesh.pieces[mesh.locate(p)]];
    let sag = |p: Point| sense(p) * shape.deflection(case.supports().folded(p));
    let spans = |at: Point| structure.supports.spans_of(at).into_iter().map(move |span| (at, span));
    let mut places: Vec<(Point, Span)> = peaks(shape, senses).into_iter().flat_map(spans).collect();
    // Where the peak is on a skew or a long free edge, the middle may have the shorter span.
    let middles = case.bays.centroids.iter().copied().filter(|&p| case.file.slab.contains(p));
    places.extend(middles.flat_map(spans).filter(|(_, span)| span.rule == Rule::Chord));
    // A short nib bends too little to matter, and its limit would be almost zero.
    places.retain(|(_, span)| span.length > SLIVER * case.supports().h);

    let lines =
        case.supports().column_lines.iter().map(|&line| Span::between(line, Rule::ColumnLine));
    for span in lines.chain(
        (0..structure.beams.spans.len()).flat_map(|index| structure.spans_of_beam(index, sag)),
    ) {
        let (line, slab): (Segment, _) = (span.line, &case.file.slab);
        let along = (0..=32).map(|i| line.0.lerp(&line.1, f64::from(i) / 32.0));
        let on_slab = along.filter(|&p| {
            mesh.holder(p, |_| true).is_some() || slab.signed_distance(p) <= slab.tolerance()
        });
        places.extend(largest(on_slab, |&p| sag(p)).map(|at| (at, span)));
    }
    places
        .into_iter()
        .map(|(at, span)| Sag { value: 0.0, at, span, pattern, sense: sense(at) })
        .collect()
}
