//! Finding the joints among a floor's supports and loads.

use super::loads::{self, POINT_SIDE};
use super::{Place, Source};
use crate::base::geometry::{self, Point, distance_to, heading, left_of};
use crate::base::numeric::{largest, sorted};
use crate::floor::supports::{Body, Supports, beam_of, is_hidden};
use crate::floor::thresholds::{BLADE, PERIMETER, PIER, SQUARE, WALL_END};
use crate::model::{Slab, Support, Zone};
use crate::punching::perimeter::Site;
use crate::standards::OpenJoint;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// Whether a beam runs on well past the control perimeter of a loaded area.
fn runs_past(beam: &Body, loaded: &[Point], slab: &Slab) -> bool {
    let [a, b] = [beam.axis.0, beam.axis.1].map(|end| geometry::signed_distance(end, loaded));
    a.max(b) > 2.0 * PERIMETER * slab.thickness
}

struct Finder<'a>(&'a Supports<'a>);

impl Finder<'_> {
    /// Whether a wall or a beam relieves a loaded area of the slab's shear. A beam that is hidden in the slab, spreads
    /// far beyond the area or stops short of its perimeter could still be punched.
    fn frames(&self, body: &Body, loaded: &[Point]) -> bool {
        let Some(beam) = beam_of(self.0.file, body.members[0]) else { return true };
        let slab = &self.0.file.slab;
        let (low, high) = geometry::extent(loaded.iter().copied(), left_of(body.along()));
        !is_hidden(beam, slab)
            && beam.width <= high - low + 2.0 * beam.depth
            && runs_past(body, loaded, slab)
    }

    /// `own` are the bodies that the area belongs to, and `rest` is what of them lies beyond it.
    fn place(
        &self,
        name: String,
        source: Source,
        own: &[usize],
        (loaded, axis): (Vec<Point>, Point),
        rest: Vec<Vec<Point>>,
    ) -> Place {
        let (Supports { file, bodies, mirrors, .. }, slab) = (self.0, &self.0.file.slab);
        let centre = match source {
            Source::Column(index) => file.supports[index].line().0,
            _ => geometry::area_and_centroid(&loaded).1,
        };
        let reach = geometry::diameter(&loaded) + 8.0 * slab.thickness_at(centre);
        let others = || bodies.iter().enumerate().filter(|(i, _)| !own.contains(i));
        let near = others().filter(|(_, body)| {
            distance_to(centre, body.axis)
                < reach + geometry::diameter(&body.footprint).min(PIER * slab.thickness)
        });
        // A support beyond a movement joint takes no load from this side.
        let near = near.filter(|(_, body)| {
            self.0.is_joined((centre, geometry::nearest_on(centre, body.axis)))
        });
        let (framing, slight): (Vec<_>, Vec<_>) =
            near.partition(|(_, body)| self.frames(body, &loaded));
        let touches = |body: &Body| geometry::gap(&body.footprint, &loaded) <= slab.tolerance();
        let is_load = matches!(source, Source::Load { .. });
        // A wide band is the same concrete as a thicker zone, and resists punching as one.
        let band = |body: &Body| {
            let beam = beam_of(file, self.0.member_at(self.0.body_of(body.members[0])?, centre))?;
            let polygon = geometry::band(
                (body.axis.0 - body.along() * beam.width, body.axis.1 + body.along() * beam.width),
                [beam.width / 2.0; 2],
            );
            let is_band = !is_load
                && touches(body)
                && !is_hidden(beam, slab)
                && runs_past(body, &loaded, slab);
            is_band.then_some(Zone { polygon, thickness: beam.depth })
        };
        let mut with_bands = slab.clone();
        with_bands.zones.extend(slight.iter().filter_map(|(_, body)| band(body)));
        let doubt = slight.iter().find(|(_, body)| !is_load && touches(body) && band(body).is_none()).map(|&(i, _)| {
            let name = self.0.name(i, centre);
            format!("beam {name} is too shallow or short to rule out punching: draw it as a thicker zone with its own bars")
        });
        let footprints = framing.iter().map(|(_, body)| body.footprint.clone()).chain(rest);
        let site = Site {
            mirrors: mirrors
                .iter()
                .copied()
                .filter(|&line| distance_to(centre, line) < reach)
                .collect(),
            held: framing
                .iter()
                .filter(|(_, body)| is_load && body.is_line())
                .map(|(_, body)| body.axis)
                .collect(),
            others: footprints.filter(|_| !is_load).collect(),
            slab: with_bands,
            is_drop: false,
            loaded: loaded.clone(),
            centre,
            axis,
        };
        let place = Place {
            h: 0.0,
            members: own.iter().flat_map(|&i| bodies[i].members.clone()).collect(),
            is_column_like: own.first().is_some_and(|&i| bodies[i].is_column_like),
            is_framed: framing.iter().any(|(_, body)| body.is_line() && touches(body)),
            clearance: others()
                .map(|(_, body)| distance_to(centre, body.axis))
                .fold(geometry::diameter(&slab.outline), f64::min),
            doubt,
            site: site.trimmed(),
            studs: None,
            source,
            name,
        };
        Place { h: place.thickness(file), ..place }
    }

    fn column(&self, body: usize, places: &mut Vec<Place>) {
        let (file, index) = (self.0.file, self.0.bodies[body].members[0]);
        let name = file.support_name(index);
        match &file.supports[index] {
            Support::Column(column) => {
                // A round column has no faces of its own, so the bars give it its axes.
                let (loaded, angle) = match column.diameter {
                    Some(size) => (Site::round(column.at, size), file.rebar_angle),
                    None => (column.footprint(), column.angle),
                };
                let whole = self.place(
                    name.clone(),
                    Source::Column(index),
                    &[body],
                    (loaded, heading(angle)),
                    vec![],
                );
                places.push(Place { studs: column.studs.clone(), ..whole });
                let (sides, turn) = (
                    column.sides(),
                    if column.sides().x < column.sides().y { FRAC_PI_2 } else { 0.0 },
                );
                let along = heading(column.angle + turn);
                for way in [along, -along] {
                    let arm = Arm {
                        body,
                        from: column.at - way * sides.max() / 2.0,
                        way,
                        length: sides.max(),
                        width: sides.min(),
                    };
                    let end = self.wall_joint(name.clone(), &[arm], &[body]);
                    places.extend(end.map(|end| Place { studs: column.studs.clone(), ..end }));
                }
            }
            Support::Point(prop) => {
                let square = geometry::rectangle(prop.at, Point::repeat(POINT_SIDE), 0.0);
                places.extend(
                    Some(self.place(name, Source::Prop, &[body], (square, Point::x()), vec![]))
                        .filter(|p| !p.is_framed),
                );
            }
            Support::Line(_) | Support::Beam(_) => {}
        }
    }

    fn walls(&self, group: &[usize], places: &mut Vec<Place>) {
        let (bodies, slab) = (&self.0.bodies, &self.0.file.slab);
        if bodies[group[0]].is_column_like {
            let (hull, name) =
                (self.0.hull_of(group), self.0.file.support_name(bodies[group[0]].members[0]));
            let longest = largest(group, |&&i| (bodies[i].axis.1 - bodies[i].axis.0).norm())
                .unwrap_or(&group[0]);
            places.push(
                self.place(name, Source::Pier, group, (hull, bodies[*longest].along()), vec![])
                    .of_walls(bodies[*longest].width),
            );
        }
        let mut nodes: Vec<Point> = Vec::new();
        for (&body, end) in
            group.iter().flat_map(|i| [(i, bodies[*i].axis.0), (i, bodies[*i].axis.1)])
        {
            let near = bodies[body].width.max(slab.thickness) / 2.0;
            if nodes.iter().any(|node| (node - end).norm() <= near) {
                continue;
            }
            nodes.push(end);
            let arms: Vec<Arm> =
                group.iter().flat_map(|&i| Arm::leaving(i, &bodies[i], end, near)).collect();
            let member = self.0.member_at(body, end);
            let (from, to) = self.0.file.supports[member].line();
            let label = if (from - end).norm() < (to - end).norm() { "start" } else { "end" };
            places.extend(self.wall_joint(
                format!("{} {label}", self.0.file.support_name(member)),
                &arms,
                group,
            ));
        }
    }

    /// The joint where some arms of wall leave a node, if the slab wraps round it.
    fn wall_joint(&self, name: String, arms: &[Arm], group: &[usize]) -> Option<Place> {
        let (slab, node) = (&self.0.file.slab, arms.first()?.from);
        let (h, width) =
            (slab.thickness_at(node), arms.iter().map(|arm| arm.width).fold(0.0, f64::max));
        let length = geometry::diameter(&self.0.hull_of(group));
        let is_stocky = self.0.bodies[group[0]].is_column_like
            && arms.iter().all(|arm| {
                arm.length <= (BLADE * width).max(2.0 * WALL_END * h) + slab.tolerance()
            });
        let mut bearings =
            sorted(&arms.iter().map(|arm| arm.way.y.atan2(arm.way.x)).collect::<Vec<_>>(), |&a| a);
        bearings.push(bearings[0] + TAU);
        let (first, gap) =
            largest(bearings.windows(2).map(|pair| (pair[0], pair[1] - pair[0])), |x| x.1)?;
        // The slab must lie in the sector that no straight face of wall looks onto.
        let probes = [0.25, 0.5, 0.75]
            .map(|t| node + heading(first + FRAC_PI_2 + t * (gap - PI)) * (width / 2.0 + h));
        let is_wrapped = probes.iter().any(|&p| self.0.is_joined((node, p)) && slab.contains(p));
        if is_stocky || gap < PI + 2.0 * SQUARE || !is_wrapped {
            return None;
        }
        let (kind, back) = if arms.len() == 1 {
            (OpenJoint::WallEnd, 0.0)
        } else {
            (OpenJoint::WallCorner, width / 2.0)
        };
        let part = |arm: &Arm, from: f64, to: f64| {
            geometry::band(
                (arm.from + arm.way * from, arm.from + arm.way * to),
                [arm.width.max(1.0) / 2.0; 2],
            )
        };
        let acting = |arm: &Arm| (WALL_END * h).min(arm.length / 2.0);
        let loaded = geometry::hull(
            arms.iter()
                .flat_map(|arm| part(arm, -back * (gap - PI).sin().abs(), acting(arm)))
                .collect(),
        );
        let mut rest: Vec<_> = arms.iter().map(|arm| part(arm, acting(arm), arm.length)).collect();
        let apart = group.iter().filter(|&&i| arms.iter().all(|arm| arm.body != i));
        rest.extend(apart.map(|&i| self.0.bodies[i].footprint.clone()));
        Some(
            self.place(name, Source::Wall { kind, length }, group, (loaded, arms[0].way), rest)
                .of_walls(width),
        )
    }
}

/// A wall as it leaves a node.
struct Arm {
    body: usize,
    from: Point,
    way: Point,
    length: f64,
    width: f64,
}

impl Arm {
    /// None if the wall passes the node by, one if it ends there, and two if it runs through.
    fn leaving(index: usize, body: &Body, node: Point, near: f64) -> impl Iterator<Item = Self> {
        let from = geometry::nearest_on(node, body.axis);
        let is_met = (from - node).norm() <= near.max(body.width / 2.0);
        [body.axis.0, body.axis.1]
            .into_iter()
            .filter(move |end| is_met && (end - from).norm() > near)
            .map(move |end| Self {
                body: index,
                from,
                way: (end - from).normalize(),
                length: (end - from).norm(),
                width: body.width,
            })
    }
}

/// Columns, piers, the ends and corners of walls, point supports and concentrated loads.
pub fn find(supports: &Supports) -> Vec<Place> {
    let (finder, mut places) = (Finder(supports), Vec::new());
    for body in 0..supports.bodies.len() {
        finder.column(body, &mut places);
        if let Some(group) = supports.wall_groups.iter().find(|group| group[0] == body) {
            finder.walls(group, &mut places);
        }
    }
    let loads = loads::all(supports).into_iter();
    places.extend(
        loads.map(|load| finder.place(load.name, load.source, &[], (load.area, load.axis), vec![])),
    );
    places
}
