//! A slab-column connection as bricks and bars. z runs up from the compressed face, and the column
//! pushes up through a slab that is held down along a square.

use super::bar::{Bar, Embedded};
use super::brick::Brick;
use super::explicit::Body;
use super::grid::{Grid, STUB};
use crate::base::geometry::{self, Point};
use crate::model::{ConnectionFile, StudKind};
use crate::section::Steel;
use nalgebra::Vector3;

/// The height and the steel ratio of the tension mat, then of the compression mat.
fn mats(file: &ConnectionFile) -> [(f64, f64); 2] {
    let junction = &file.connection;
    let other = junction.rho_compression.unwrap_or(0.0);
    [(junction.d, junction.rho), (junction.thickness - junction.d, other)]
}

/// The point `x` along an axis and `y` across it.
fn place(along: usize, x: f64, y: f64) -> Point {
    if along == 0 { Point::new(x, y) } else { Point::new(y, x) }
}

/// The nodes of a grid, numbered in the order in which bricks first use them.
struct Nodes<'a> {
    grid: &'a Grid,
    numbers: std::collections::HashMap<[usize; 3], u32>,
}

impl Nodes<'_> {
    /// A point as the weights of the nodes around it, unless any of them is missing.
    fn embed(&self, p: Vector3<f64>) -> Option<Embedded> {
        let cell = [0, 1, 2].map(|axis| {
            let lines = &self.grid.lines[axis];
            let i = lines.partition_point(|&x| x <= p[axis]).clamp(1, lines.len() - 1) - 1;
            (i, (p[axis] - lines[i]) / (lines[i + 1] - lines[i]))
        });
        let corner =
            |corner: usize| {
                let index = [0, 1, 2].map(|axis| cell[axis].0 + (corner >> axis & 1));
                (
                    index,
                    (0..3)
                        .map(|axis| {
                            if corner >> axis & 1 == 1 { cell[axis].1 } else { 1.0 - cell[axis].1 }
                        })
                        .product::<f64>(),
                )
            };
        let is_inside = cell.iter().all(|cell| (-1e-6..=1.0 + 1e-6).contains(&cell.1));
        (0..8)
            .map(corner)
            .filter(|corner| corner.1 > 1e-6)
            .map(|(index, share)| Some((*self.numbers.get(&index)?, share)).filter(|_| is_inside))
            .collect()
    }

    fn bar(&self, body: &mut Body, ends: [Vector3<f64>; 2], area: f64, steel: Steel) {
        if let (Some(from), Some(to), true) = (self.embed(ends[0]), self.embed(ends[1]), area > 0.0)
        {
            body.bars.push(Bar::new(&from, &to, &body.positions, area, steel));
        }
    }

    /// Each mat is smeared over the grid's lines, because a connection gives only its ratio.
    fn flexural_bars(&self, body: &mut Body, file: &ConnectionFile) {
        let (grid, junction) = (self.grid, &file.connection);
        for ((z, rho), along) in mats(file).into_iter().flat_map(|mat| [(mat, 0), (mat, 1)]) {
            let across = &grid.lines[1 - along];
            for (pair, (j, &y)) in grid.lines[along]
                .windows(2)
                .flat_map(|pair| across.iter().enumerate().map(move |line| (pair, line)))
            {
                let place = |x: f64, y: f64| place(along, x, y);
                let beside = [across[j.saturating_sub(1)], across[(j + 1).min(across.len() - 1)]]
                    .into_iter();
                let on_slab = beside.filter(|other| {
                    grid.joint
                        .site
                        .slab
                        .contains(place((pair[0] + pair[1]) / 2.0, (y + other) / 2.0))
                });
                let width: f64 = on_slab.map(|other| (other - y).abs() / 2.0).sum();
                self.bar(
                    body,
                    [pair[0], pair[1]].map(|x| place(x, y).push(z)),
                    rho * junction.d * width,
                    grid.joint.materials.steel,
                );
            }
        }
    }

    /// The bars that an opening cuts are made up beside it, half on each side, and run on past it
    /// by twice the slab's thickness.
    fn trimming_bars(&self, body: &mut Body, file: &ConnectionFile) {
        let (grid, junction) = (self.grid, &file.connection);
        let (cover, anchorage) = (junction.thickness - junction.d, 2.0 * junction.thickness);
        for (opening, along) in junction.openings.iter().flat_map(|ring| [(ring, 0), (ring, 1)]) {
            let span = |axis: usize| {
                let values = opening.iter().map(|p| p[axis]);
                (values.clone().fold(f64::MAX, f64::min), values.fold(f64::MIN, f64::max))
            };
            let ((from, to), (low, high)) = (span(along), span(1 - along));
            let reached = grid.lines[along]
                .windows(2)
                .filter(|pair| pair[1] > from - anchorage && pair[0] < to + anchorage);
            for (pair, y) in reached.flat_map(|pair| [(pair, low - cover), (pair, high + cover)]) {
                for (z, rho) in mats(file) {
                    let ends = [pair[0], pair[1]].map(|x| place(along, x, y).push(z));
                    self.bar(
                        body,
                        ends,
                        rho * junction.d * (high - low) / 2.0,
                        grid.joint.materials.steel,
                    );
                }
            }
        }
    }

    /// Holds the slab down along its supports, and restrains the planes of symmetry.
    fn hold_supports(&self, body: &mut Body, file: &ConnectionFile) {
        let grid = self.grid;
        let supports = [0, 1].map(|axis| {
            let has_low = !grid.mirrored[axis] && file.connection.position as usize <= axis;
            (
                has_low.then(|| grid.nearest(axis, -grid.spans[1])),
                grid.nearest(axis, grid.spans[axis]),
            )
        });
        for (index, &node) in &self.numbers {
            for axis in 0..2 {
                let ((low, high), (from, to)) = (supports[axis], supports[1 - axis]);
                let is_supported = (Some(index[axis]) == low || index[axis] == high)
                    && (from.unwrap_or(0)..=to).contains(&index[1 - axis]);
                body.prescribed.extend(is_supported.then_some((node, 2, 0.0)));
                let is_held = (grid.mirrored[axis] && index[axis] == 0)
                    || (is_supported && file.solid.restrained);
                body.prescribed.extend(is_held.then_some((node, axis, 0.0)));
            }
        }
    }

    /// Applies the shear as a pressure on the lower stub, and the moment as a bending stress on both stubs.
    /// Returns the nodes under the column, with their weights in its deflection.
    fn load_column(
        &self,
        body: &mut Body,
        file: &ConnectionFile,
        footprint: Vec<[usize; 2]>,
    ) -> Vec<(u32, f64)> {
        let (grid, nz) = (self.grid, self.grid.counts()[2]);
        let mut corners: Vec<([usize; 2], Point, f64)> = Vec::new();
        for [i, j] in footprint {
            let area = (grid.lines[0][i + 1] - grid.lines[0][i])
                * (grid.lines[1][j + 1] - grid.lines[1][j]);
            corners.extend(
                [[i, j], [i + 1, j], [i, j + 1], [i + 1, j + 1]]
                    .map(|[i, j]| ([i, j], Point::new(grid.lines[0][i], grid.lines[1][j]), area)),
            );
        }
        let total: f64 = corners.iter().map(|corner| corner.2).sum();
        let inertia: Point = corners.iter().map(|(_, p, area)| p.component_mul(p) * *area).sum();
        // A load towards +x on the slab is met by a column that pushes harder on that side.
        let bending = file.connection.eccentricity.unwrap_or_default().component_div(&inertia);
        let mut column = Vec::new();
        for ([i, j], p, area) in corners {
            let [foot, head] = [0, nz + 2 * STUB].map(|k| self.numbers[&[i, j, k]]);
            let couple = area * bending.dot(&p) / 2.0;
            body.load_pattern.extend([
                (foot, Vector3::z() * (area / total + couple)),
                (head, Vector3::z() * couple),
            ]);
            column.push((self.numbers[&[i, j, STUB]], area / total));
        }
        // The stepper takes each node's force once.
        body.load_pattern.sort_by_key(|force| force.0);
        body.load_pattern.dedup_by(|next, kept| {
            next.0 == kept.0 && {
                kept.1 += next.1;
                true
            }
        });
        column
    }

    /// Bolts and studs are anchored at their ends alone; stirrups are bonded all the way.
    fn shear_bars(&self, body: &mut Body) {
        let (grid, joint) = (self.grid, &self.grid.joint);
        let Some(studs) = &joint.studs else { return };
        let cover = if studs.kind == StudKind::Bolts { 0.0 } else { 0.6 * (joint.h - joint.d) };
        let count = if studs.kind == StudKind::Stirrups { grid.counts()[2] } else { 1 };
        let fy = studs.fy.unwrap_or(joint.materials.steel.fy);
        for leg in joint.legs() {
            let share: f64 = (0..2)
                .map(|axis| if grid.mirrored[axis] && leg[axis].abs() < 0.01 { 0.5 } else { 1.0 })
                .product();
            let at = |i: usize| {
                leg.map(|x| if x.abs() < 0.01 { 0.0 } else { x })
                    .push(cover + (joint.h - 2.0 * cover) * i as f64 / count as f64)
            };
            for i in 0..count {
                self.bar(
                    body,
                    [at(i), at(i + 1)],
                    share * studs.ring_area() / studs.per_ring,
                    Steel { fy, fu: fy, ..joint.materials.steel },
                );
            }
        }
    }
}

/// What is needed to read results from a connection's body.
pub struct Gauges {
    /// For each brick of the slab, its place in the grid.
    pub cells: Vec<Option<[usize; 3]>>,
    /// The nodes under the column, with their weights in its deflection.
    pub column: Vec<(u32, f64)>,
    /// The nodes on the two faces, at each place in plan.
    pub faces: Vec<[u32; 2]>,
}

pub fn build(grid: &Grid, file: &ConnectionFile) -> (Body, Gauges) {
    let (site, [nx, ny, nz]) = (&grid.joint.site, grid.counts());
    let (mut body, mut bricks) = (Body::default(), Vec::new());
    let mut nodes = Nodes { grid, numbers: Default::default() };
    let mut footprint = Vec::new();
    for (i, j) in (0..nx)
        .flat_map(|i| (0..ny).map(move |j| (i, j)))
        .filter(|&(i, j)| site.slab.contains(grid.middle(i, j)))
    {
        let is_column = geometry::contains(&site.loaded, grid.middle(i, j))
            || [i, j] == [0, 1].map(|axis| grid.lines[axis].partition_point(|&x| x <= 0.0) - 1);
        footprint.extend(is_column.then_some([i, j]));
        for k in if is_column { 0..nz + 2 * STUB } else { STUB..nz + STUB } {
            let corners = std::array::from_fn(|corner| {
                let index = [i + (corner & 1), j + (corner >> 1 & 1), k + (corner >> 2)];
                *nodes.numbers.entry(index).or_insert_with(|| {
                    body.positions.push(Vector3::from_fn(|axis, _| grid.lines[axis][index[axis]]));
                    body.positions.len() as u32 - 1
                })
            });
            let is_stub = !(STUB..nz + STUB).contains(&k);
            // The joint stays elastic too, in place of the column's own bars and ties.
            let brick = Brick::new(corners, &body.positions, is_column);
            bricks.push((brick, (!is_stub).then(|| [i, j, k - STUB])));
        }
    }
    // Elastic bricks are stepped apart from the others.
    bricks.sort_by_key(|brick| brick.0.is_elastic);
    let cells;
    (body.bricks, cells) = bricks.into_iter().unzip();
    nodes.flexural_bars(&mut body, file);
    nodes.shear_bars(&mut body);
    nodes.trimming_bars(&mut body, file);

    nodes.hold_supports(&mut body, file);
    let column = nodes.load_column(&mut body, file, footprint);
    let lower = nodes.numbers.iter().filter(|(index, _)| index[2] == STUB);
    let faces = lower.map(|(&[i, j, _], &node)| [node, nodes.numbers[&[i, j, STUB + nz]]]);
    (body, Gauges { cells, column, faces: faces.collect() })
}
