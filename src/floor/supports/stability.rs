//! Whether each piece of a slab would stay on its supports if they could only push: EN 1990, 6.4.2.

use super::{Kind, Supports};
use crate::base::geometry::{self, Point, Segment, left_of};
use crate::base::numeric::largest;
use crate::mesh::Mesh;
use crate::model::{Restraint, Support};
use crate::plate::loads::Loading;

/// The moments about one line on which a piece of slab could rock.
pub struct Rocking {
    pub axis: Segment,
    pub tipping: f64,
    pub holding: f64,
    /// The supports that would have to hold it down.
    pub behind: Vec<usize>,
}

/// Whether a support is built in, so that nothing on it can rock.
fn takes_moment(support: &Support) -> bool {
    match support {
        Support::Column(column) => {
            [column.height_below, column.height_above].into_iter().flatten().any(|h| h > 0.0)
        }
        _ => support.restraint() == Some(Restraint::Fixed),
    }
}

/// The line about which the slab is nearest to tipping. `loads` have factors for where they hold it and
/// for where they tip it. `carriers` lists each support's nodes.
pub fn worst(
    supports: &Supports,
    mesh: &Mesh,
    carriers: &[Vec<usize>],
    loads: &[(&Loading, [f64; 2])],
) -> Option<Rocking> {
    let mut piece_of = vec![usize::MAX; mesh.nodes.len()];
    for (element, &piece) in mesh.pieces.iter().enumerate() {
        mesh.rim_of(element).iter().for_each(|&node| piece_of[node] = piece);
    }
    let mut all = Vec::new();
    for piece in 0..=mesh.pieces.iter().copied().max()? {
        let own =
            |support: usize| carriers[support].iter().filter(|&&node| piece_of[node] == piece);
        let held: Vec<usize> = (0..carriers.len()).filter(|&i| own(i).next().is_some()).collect();
        if held.iter().any(|&i| takes_moment(&supports.file.supports[i])) {
            continue;
        }
        let is_column = |i: usize| {
            supports.body_of(i).is_some_and(|body| supports.bodies[body].kind == Kind::Column)
        };
        let places = |i: usize| -> Vec<Point> {
            let nodes = own(i).map(|&node| mesh.nodes[node]);
            if is_column(i) { vec![supports.file.supports[i].line().0] } else { nodes.collect() }
        };
        let base = geometry::hull(held.iter().flat_map(|&i| places(i)).collect());
        // A slab can rock only square to a line of symmetry.
        let is_free = |&(a, b): &Segment| {
            (b - a).norm() > mesh.size / 10.0
                && supports
                    .mirrors
                    .iter()
                    .all(|m| (m.1 - m.0).normalize().dot(&(b - a).normalize()).abs() < 0.01)
        };
        for axis in geometry::sides(&base).filter(is_free) {
            let outward = -left_of(axis.1 - axis.0).normalize();
            let is_behind = |p: &Point| (p - axis.0).dot(&outward) < -supports.file.slab.thickness;
            let behind =
                held.iter().copied().filter(|&i| places(i).iter().any(is_behind)).collect();
            let [tipping, holding] = moments(mesh, piece, (axis.0, outward), loads);
            all.push(Rocking { axis, tipping, holding, behind });
        }
    }
    largest(all, |rocking| rocking.tipping / rocking.holding.max(1.0))
}

fn moments(
    mesh: &Mesh,
    piece: usize,
    (origin, outward): (Point, Point),
    loads: &[(&Loading, [f64; 2])],
) -> [f64; 2] {
    let (mut tipping, mut holding) = (0.0, 0.0);
    for element in (0..mesh.elements.len()).filter(|&e| mesh.pieces[e] == piece) {
        for side in [outward, -outward] {
            let part = geometry::beyond(&mesh.corners_of(element), origin, side);
            for (loading, factors) in loads.iter().filter(|_| part.len() > 2) {
                let load =
                    loading.on_part(element, geometry::area_and_centroid(&part), (origin, side));
                let moment = load.fixed_rows::<2>(1).dot(&outward);
                holding += factors[0] * (-moment).max(0.0);
                tipping += factors[1] * moment.max(0.0);
            }
        }
    }
    [tipping, holding]
}
