//! The section at a place: its bars to scale, and its moment-curvature law with the working.

use crate::base::Figure;
use crate::base::figure::either;
use crate::base::geometry::{self, Point};
use crate::base::units::{INCH, Kind, Units, n};
use crate::laws::branch::Branch;
use crate::laws::roberts;
use crate::model::{Direction, Method, ModelFile, Stiffening};
use crate::plot::canvas::camera::Camera;
use crate::plot::canvas::sheet::{Align, Sheet};
use crate::plot::chart::{Chart, Stroke};
use crate::section::{Section, Strained, Strip, WAY_NAMES};

/// A cut across the y bars, looking along y.
pub fn bars(sheet: &mut Sheet, file: &ModelFile, at: Point, units: Units) {
    let (h, theme) = (file.slab.thickness_at(at), sheet.theme);
    let width = h * (sheet.size.x - 80.0) / (sheet.size.y - 16.0);
    let outline = geometry::rectangle(Point::new(width, -h) / 2.0, Point::new(width, h), 0.0);
    let camera =
        Camera::fit(outline.clone(), Point::repeat(8.0), sheet.size - Point::new(72.0, 8.0));
    sheet.fill(camera.all(&outline), theme.concrete);
    sheet.ring(&camera.all(&outline), theme.muted, 1.0);
    sheet.text(
        camera.place(Point::new(width, -h / 2.0)) + Point::x() * 8.0,
        units.show(Kind::Length, h),
        theme.ink,
        Align::Left,
    );
    for (index, layer) in file
        .rebar
        .iter()
        .enumerate()
        .filter(|(_, layer)| layer.covers(at) && layer.area_per_width() > 0.0)
    {
        let spacing = layer.spacing.unwrap_or(h);
        let diameter = layer
            .diameter
            .unwrap_or((layer.area_per_width() * spacing / std::f64::consts::FRAC_PI_4).sqrt());
        let (y, weight) = (-layer.depth_in(h), (diameter * camera.scale).clamp(1.5, 40.0));
        if layer.direction == Direction::X {
            sheet.line(
                camera.all(&[Point::new(0.0, y), Point::new(width, y)]),
                theme.accent,
                weight,
            );
            continue;
        }
        // Layers that overlap are drawn as alternating.
        let is_added = file.rebar[..index].iter().any(|other| {
            other.covers(at) && (other.face, other.direction) == (layer.face, layer.direction)
        });
        let places =
            (0..200).map(|i| (f64::from(i) + if is_added { 0.75 } else { 0.25 }) * spacing);
        places
            .take_while(|&x| x < width)
            .for_each(|x| sheet.dot(camera.place(Point::new(x, y)), weight / 2.0, theme.ink));
    }
}

/// One way's law, as the analysis uses it.
pub struct Law {
    /// Curvature and moment.
    points: Vec<Point>,
    marks: Vec<(Point, String)>,
    pub working: Vec<Figure>,
}

/// A second moment of area per unit width, as a term of a formula.
fn inertia(value: f64) -> String {
    either(&n(value), &format!("({} in⁴/ft)", n(12.0 * value / INCH.powi(3))))
}

fn strained(name: &str, state: Strained, basis: &str) -> [Figure; 3] {
    [
        Figure::new(format!("{name}: neutral axis"), basis, Kind::Length, state.x),
        Figure::new(format!("{name}: curvature"), "", Kind::Curvature, state.curvature),
        Figure::new(format!("{name}: moment"), "", Kind::MomentPerWidth, state.moment),
    ]
}

impl Law {
    pub fn new(file: &ModelFile, at: Point, way: usize) -> Self {
        let (section, rules) = (Section::at(file, at), crate::laws::rules(file));
        let is_roberts = file.analysis.method == Method::Roberts;
        let strip: Strip = section.strip(if is_roberts { way % 2 } else { way });
        let (h, concrete, ratio) =
            (strip.h, rules.materials.concrete, rules.materials.modular_ratio());
        let mut working = vec![
            Figure::new(
                format!("Steel area, {}", WAY_NAMES[way]),
                "",
                Kind::AreaPerWidth,
                strip.area(),
            ),
            Figure::new(
                "Modular ratio",
                format!(
                    "Es/Ec = {}/{}",
                    Kind::Stress.term(rules.materials.steel.es),
                    Kind::Stress.term(concrete.ec)
                ),
                Kind::Ratio,
                ratio,
            ),
        ];
        working.extend(
            strip.effective_depth().map(|d| Figure::new("Effective depth", "", Kind::Length, d)),
        );
        if let Some(curve) =
            roberts::Curve::new(&strip, &rules.materials, file.analysis.cap).filter(|_| is_roberts)
        {
            let points: Vec<Point> = curve
                .corners
                .iter()
                .map(|corner| Point::new(corner.curvature, corner.moment))
                .collect();
            let marks = curve
                .corners
                .iter()
                .zip(&points)
                .skip(1)
                .map(|(corner, &p)| (p, corner.name.into()))
                .collect();
            working.push(Figure::new(
                "Cracking moment",
                format!(
                    "ft·h²/6 = {} × {}²/6",
                    Kind::Stress.term(concrete.ft),
                    Kind::Length.term(h)
                ),
                Kind::MomentPerWidth,
                concrete.ft * h * h / 6.0,
            ));
            working.extend(strained("Yield", curve.yielded, "cracked elastic section"));
            working.extend(strained(
                "Ultimate",
                curve.ultimate,
                &format!("stress block with β1 = {}", n(curve.beta_1)),
            ));
            return Self { points, marks, working };
        }
        let branch = Branch::new(&strip, &rules, false);
        let whole =
            if rules.law == Stiffening::Ec2 { strip.uncracked(ratio) } else { strip.gross() };
        let formula = format!(
            "ft·I/(h − x) = {} × {}/({} − {})",
            Kind::Stress.term(rules.materials.cracking_stress(&strip)),
            inertia(whole.i),
            Kind::Length.term(h),
            Kind::Length.term(whole.x)
        );
        working.push(Figure::new(
            "Cracking moment",
            formula,
            Kind::MomentPerWidth,
            branch.cracking_moment,
        ));
        let on_law =
            |moment: f64| Point::new(branch.opening_under(moment) + moment / branch.ei, moment);
        let mut marks = vec![(on_law(branch.onset), "Cracking".into())];
        if let Some(cracked) = branch.cracked.as_ref().filter(|_| branch.is_reinforced) {
            working.push(Figure::new(
                "Cracked over uncracked stiffness",
                format!("{}/{}", inertia(strip.cracked(ratio).i), inertia(whole.i)),
                Kind::Ratio,
                strip.cracked(ratio).i / whole.i,
            ));
            working.extend(
                cracked.yielded.into_iter().flat_map(|state| {
                    strained("Yield", state, "at a crack, by strain compatibility")
                }),
            );
            working.extend(strained(
                "Ultimate",
                cracked.ultimate(),
                if cracked.ruptures { "the bars reach eu" } else { "the concrete crushes" },
            ));
            let events = [(cracked.yielded, "Yield"), (Some(cracked.ultimate()), "Ultimate")];
            marks.extend(
                events
                    .into_iter()
                    .filter(|_| !branch.is_brittle)
                    .filter_map(|(state, name)| Some((on_law(state?.moment), name.into()))),
            );
        }
        Self {
            points: branch.curve().into_iter().map(|(k, m)| Point::new(k, m)).collect(),
            marks,
            working,
        }
    }

    /// `moment` is what the section now carries.
    pub fn draw(&self, sheet: &mut Sheet, moment: Option<f64>, units: Units) {
        let mut chart =
            Chart::new(units, ("Curvature", Kind::Curvature), ("Moment", Kind::MomentPerWidth));
        chart.add("", self.points.clone(), sheet.theme.accent, Stroke::Solid);
        let knee = self
            .marks
            .iter()
            .find(|mark| mark.1 == "Yield")
            .map_or(4.0 * self.marks[0].0.x, |mark| mark.0.x);
        let ultimate = self.marks.iter().find(|mark| mark.1 == "Ultimate").map(|mark| mark.0.x);
        chart.x_end = Some(ultimate.map_or(4.0 * knee, |ultimate| {
            if ultimate < 7.0 * knee { 1.05 * ultimate } else { 4.0 * knee }
        }));
        chart.marks = self
            .marks
            .iter()
            .filter(|mark| !["Half yield", "End"].contains(&mark.1.as_str()))
            .cloned()
            .collect();
        let rows: Vec<(f64, f64)> = self.points.iter().map(|p| (p.y, p.x)).collect();
        chart.cursor = moment
            .filter(|&m| m > 0.0)
            .map(|m| Point::new(crate::base::numeric::interpolate(&rows, m), m));
        chart.draw(sheet);
    }
}
