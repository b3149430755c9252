//! Required steel on the plan, the preview of a suggested change, and the chart of cost against
//! thickness.

use crate::base::geometry::{self, Point, left_of};
use crate::base::numeric::sorted;
use crate::base::units::{Kind, Units, figures};
use crate::base::{Face, Way};
use crate::checks::required::RequiredSteel;
use crate::design::changes::Mark;
use crate::design::quantities::Quantities;
use crate::floor::thresholds::STATION;
use crate::model::ModelFile;
use crate::plot::canvas::camera::Camera;
use crate::plot::canvas::contour::Scale;
use crate::plot::canvas::raster::Raster;
use crate::plot::canvas::sheet::{Sheet, faded};
use crate::plot::chart::{Chart, Frame, Stroke};

/// The steel that one face and direction needs.
#[derive(Clone, Copy)]
pub struct Required<'a> {
    pub way: Way,
    pub sections: &'a [RequiredSteel],
}

/// The area of slab that a design section represents, slightly enlarged so that no gaps show at
/// supports.
pub fn beside(file: &ModelFile, it: &RequiredSteel) -> Vec<Point> {
    geometry::band((it.from.into(), it.to.into()), [0.7 * STATION * file.slab.thickness; 2])
}

/// An area in mm²/m, as a number in the unit that is shown.
pub fn area_text(area: f64, units: Units) -> String {
    figures(units.value(Kind::AreaPerWidth, Kind::AreaPerWidth.to_engine(area)), 3)
}

impl<'a> Required<'a> {
    fn own(self) -> impl Iterator<Item = &'a RequiredSteel> + Clone {
        self.sections.iter().filter(move |it| it.way() == self.way)
    }

    /// Whether the slab has any steel to compare with.
    fn has_bars(self) -> bool {
        self.sections.iter().any(|it| it.provided > 0.0)
    }

    /// Bands of required steel, with a red line round where too little is provided.
    pub fn bands(
        self,
        sheet: &mut Sheet,
        camera: &Camera,
        file: &ModelFile,
        units: Units,
    ) -> Option<Scale> {
        let area = |it: &RequiredSteel| Kind::AreaPerWidth.to_engine(it.required);
        let most = self.own().map(area).reduce(f64::max)?;
        let scale = Scale::new((0.0, most), units.unit(Kind::AreaPerWidth).1, false, &sheet.theme);
        let (mut bands, mut short) = (Raster::new(sheet.size), Raster::new(sheet.size));
        for it in self.own() {
            let (corners, band) = (
                camera.all(&beside(file, it)),
                scale.levels.partition_point(|&level| level < area(it)),
            );
            bands.lay(&corners, band.clamp(1, scale.colours.len()) as u8);
            if it.is_short() && self.has_bars() {
                short.lay(&corners, 1);
            }
        }
        for (band, &colour) in scale.colours.iter().enumerate() {
            sheet.fill_loops(&bands.outlines(band as u8 + 1), colour);
        }
        for ring in short.outlines(1) {
            sheet.ring(&ring, sheet.theme.paper, 4.5);
            sheet.ring(&ring, sheet.theme.alarm, 2.5);
        }
        Some(scale)
    }

    /// The zones of these bars, and figures where most is needed.
    pub fn marks(self, sheet: &mut Sheet, camera: &Camera, file: &ModelFile, units: Units) {
        let theme = sheet.theme;
        let layers =
            file.rebar.iter().filter(|layer| layer.face.along(layer.direction) == self.way);
        for polygon in layers.filter_map(|layer| layer.polygon.as_ref()) {
            sheet.dashed(camera.closed(polygon), faded(theme.ink, 0.7), 1.0);
        }
        let (all, mut labelled) = (Vec::from_iter(self.own()), Vec::<Point>::new());
        let rank = |it: &&RequiredSteel| -it.required * if it.is_short() { 1e3 } else { 1.0 };
        for it in sorted(&all, rank) {
            let at = camera.place((Point::from(it.from) + Point::from(it.to)) / 2.0);
            if labelled
                .iter()
                .all(|other| (other.x - at.x).abs() > 120.0 || (other.y - at.y).abs() > 70.0)
            {
                let [required, provided] =
                    [it.required, it.provided].map(|area| area_text(area, units));
                let (text, colour) = match self.has_bars() {
                    false => (required, theme.ink),
                    true if it.is_short() => (format!("! {required} / {provided}"), theme.alarm),
                    true => (format!("{required} / {provided}"), theme.ink),
                };
                sheet.label_if_clear(at, &text, colour);
                labelled.push(at);
            }
        }
    }

    pub fn title(self) -> String {
        let beside = if self.has_bars() { " / provided" } else { "" };
        format!("Required{beside}, {}", self.way)
    }
}

/// What a cure would change.
pub fn cure(sheet: &mut Sheet, camera: &Camera, marks: &[Mark]) {
    let (theme, mut labels) = (sheet.theme, Vec::new());
    for Mark { outline, label, bars } in marks {
        let colour = match bars {
            Some((Face::Top, _)) => theme.accent,
            Some((Face::Bottom, _)) => theme.third,
            None => theme.second,
        };
        let corners = camera.all(outline);
        sheet.fill(corners.clone(), faded(colour, 0.18));
        sheet.ring(&corners, theme.paper, 4.0);
        sheet.ring(&corners, colour, 2.0);
        let mut at = Point::new(geometry::mean(&corners).x, geometry::bounds(corners).0.y - 10.0);
        if let Some((_, along)) = *bars {
            // One bar, off the middle so that the two directions do not cross at a column.
            let [(first, last), (near, far)] =
                [along, left_of(along)].map(|axis| geometry::extent(outline.iter().copied(), axis));
            let ends = [first, last]
                .map(|u| camera.place(along * u + left_of(along) * (0.25 * near + 0.75 * far)));
            sheet.line(ends, colour, 2.5);
            at = ends[0].lerp(&ends[1], if along.x.abs() > 0.7 { 0.5 } else { 0.25 });
        }
        labels.push((at, label, colour));
    }
    labels.into_iter().for_each(|(at, label, colour)| sheet.label_if_clear(at, label, colour));
}

/// Charts the designs that pass, as percentage changes from the thinnest. `own` is the file's
/// thickness.
pub fn thicknesses(
    sheet: &mut Sheet,
    passing: &[(f64, Quantities)],
    own: f64,
    units: Units,
) -> Option<Frame> {
    let (theme, &(thinnest, base)) = (sheet.theme, passing.first()?);
    let mut chart = Chart::new(units, ("Thickness", Kind::Length), ("Change", Kind::Ratio));
    chart.titles[1] = "Change (%)".into();
    chart.x_start = 0.96 * thinnest;
    let measures = |it: &Quantities| [it.steel_mass, it.cost, it.carbon];
    let names = [("Steel", theme.accent), ("Cost", theme.second), ("Carbon", theme.third)];
    for (i, (name, colour)) in names.into_iter().enumerate() {
        let change = |it: &Quantities| 100.0 * (measures(it)[i] / measures(&base)[i] - 1.0);
        let points = passing.iter().map(|(h, it)| Point::new(*h, change(it)));
        chart.add(name, points.clone(), colour, Stroke::Solid);
        chart.add("", points, colour, Stroke::Dots);
    }
    chart.limits.push((0, thinnest, "Thinnest that passes".into()));
    chart.limits.extend((own != thinnest).then(|| (0, own, "This slab".into())));
    Some(chart.draw(sheet))
}
