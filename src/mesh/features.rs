//! What a mesh must follow: edges, supports, zones and loads.

use super::Regions;
use super::sketch::{Sketch, Snapper, Tag};
use crate::base::geometry::{self, Point, fraction_along, sides};
use crate::model::joints::Edges;
use crate::model::{Load, ModelFile, Slab, Support};

/// The slab's area, bounded by its edges after snapping. With the original edges, some triangles that
/// span a narrow joint would count as part of the slab.
pub struct Concrete {
    outline: Vec<Point>,
    openings: Regions,
}

impl Concrete {
    pub fn contains(&self, p: Point) -> bool {
        geometry::contains(&self.outline, p) && self.openings.holding(p).next().is_none()
    }
}

/// Adds the lines that the mesh must follow, most important first. Bar zones and loads have a larger
/// snapping distance, because the integration uses their true positions whatever the mesh is.
pub fn draw(model: &ModelFile, size: f64) -> (Sketch, Concrete) {
    let slab = &model.slab;
    let tight_snap = (size / 50.0).min(slab.thickness / 10.0).max(1.01 * slab.tolerance());
    let loose_snap = tight_snap.max(size / 8.0);
    // No point moves by more than √2 times its snapping distance.
    let edges = Edges::new(slab, 1.5 * loose_snap);
    let mut snapper = Snapper::new(edges.centre_lines(1.5 * tight_snap).collect());
    // The faces of joints are fixed first. If one moved, a support on it could end up across the joint.
    for end in edges.face_ends() {
        snapper.point(end, tight_snap);
    }
    let mut ring = |ring: &Vec<Point>| -> Vec<Point> {
        sides(ring).flat_map(|edge| snapper.draw(edge, tight_snap, None)).collect()
    };
    let outline = ring(&slab.outline);
    let concrete = Concrete {
        outline,
        openings: Regions::new(slab.openings.iter().map(ring).filter(|ring| ring.len() > 2)),
    };
    draw_supports(&mut snapper, model, tight_snap);
    let outlines = model.columns().map(|(_, column)| column.footprint());
    for outline in outlines.chain(slab.zones.iter().map(|zone| zone.polygon.clone())) {
        draw_on_slab(&mut snapper, slab, &outline, tight_snap);
    }
    for load in &model.loads {
        match *load {
            Load::Point { at, .. } => drop(snapper.point(at, loose_snap / 2.0)),
            Load::Line { from, to, .. } => {
                drop(snapper.draw((from, to), loose_snap, Some(Tag::LineLoad)))
            }
            // Shear changes quickly across a heavy patch.
            _ => {
                if let Some((patch, _)) = load.concentrated(0.0) {
                    draw_on_slab(&mut snapper, slab, &patch, loose_snap);
                }
            }
        }
    }
    let mut drawn = Vec::new();
    for polygon in model.rebar.iter().filter_map(|layer| layer.polygon.as_ref()) {
        if !drawn.contains(&polygon) {
            draw_on_slab(&mut snapper, slab, polygon, loose_snap);
            drawn.push(polygon);
        }
    }
    (snapper.sketch, concrete)
}

fn draw_supports(snapper: &mut Snapper, model: &ModelFile, snap: f64) {
    for (index, (support, run)) in model.supports.iter().zip(model.straight_runs()).enumerate() {
        let lines = match support {
            Support::Line(wall) if wall.seats().len() > 1 => {
                wall.seats().iter().map(|seat| seat.line).collect()
            }
            // A wall in pieces snaps as a whole, or it would zigzag beside an edge.
            Support::Line(wall) => {
                let [a, b] = [run.0, run.1]
                    .map(|end| snapper.point(end, snap))
                    .map(|i| snapper.sketch.points[i]);
                vec![[wall.from, wall.to].map(|end| a.lerp(&b, fraction_along(end, run))).into()]
            }
            _ => vec![support.line()],
        };
        for line in lines {
            snapper.draw(line, snap, Some(Tag::Support(index)));
        }
    }
}

fn draw_on_slab(snapper: &mut Snapper, slab: &Slab, polygon: &[Point], snap: f64) {
    for piece in sides(polygon).flat_map(|line| geometry::cut(line, slab.edges())) {
        if slab.signed_distance((piece.0 + piece.1) / 2.0) < -1e-3 * snap {
            snapper.draw(piece, snap, None);
        }
    }
}
