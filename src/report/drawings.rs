//! A slab's schedule as CSV, and its reinforcement plans as SVG and as DXF.

use super::markup::escaped;
use super::tables::{csv, heads, number};
use crate::base::Face;
use crate::base::geometry::{self, Point};
use crate::checks::results::Verdict;
use crate::design::choose::Design;
use crate::design::schedule::{BarSet, schedule};
use crate::model::ModelFile;
use crate::plot::bars::{Item, Pen, Plan};

fn colour(pen: Pen) -> (&'static str, u8) {
    match pen {
        Pen::Slab => ("#1b2430", 7),
        Pen::Supports => ("#8a94a1", 8),
        Pen::Zones => ("#b9c2cd", 9),
        Pen::Bars(direction) => [("#1d5fbf", 5), ("#b05a00", 30)][direction as usize],
        Pen::Studs => ("#14795a", 3),
        Pen::Notes => ("#1b2430", 7),
    }
}

fn svg(plan: &Plan) -> String {
    // Twelve pixels to a line of text.
    let (scale, size) = (12.0 / plan.text, plan.high - plan.low);
    let at = |p: &Point| ((p.x - plan.low.x) * scale, (plan.high.y - p.y) * scale);
    let (width, height) = ((size.x * scale).ceil(), (size.y * scale).ceil());
    let mut text = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" width=\"{width}\" height=\"{height}\" \
         font-family=\"sans-serif\" font-size=\"12\">\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n"
    );
    for (pen, item) in &plan.items {
        let (ink, weight) =
            (colour(*pen).0, if matches!(pen, Pen::Bars(_) | Pen::Slab) { 1.6 } else { 0.8 });
        text += &match item {
            Item::Line(points) => {
                let points: Vec<String> =
                    points.iter().map(at).map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
                let points = points.join(" ");
                format!(
                    "<polyline points=\"{points}\" fill=\"none\" stroke=\"{ink}\" stroke-width=\"{weight}\"/>\n"
                )
            }
            Item::Text { start, angle, words } => {
                let ((x, y), turn, words) = (at(start), -angle.to_degrees(), escaped(words));
                // The white outline is a separate element, since not every program supports
                // `paint-order`.
                format!(
                    "<g transform=\"translate({x:.1} {y:.1}) rotate({turn:.1})\"><text fill=\"white\" stroke=\"white\" \
                     stroke-width=\"3\" aria-hidden=\"true\">{words}</text><text fill=\"{ink}\">{words}</text></g>\n"
                )
            }
        };
    }
    text + "</svg>\n"
}

/// DXF's own escapes, as its older versions are not UTF-8.
fn dxf_text(words: &str) -> String {
    let one = |c: char| match c {
        'Ø' => "%%c".into(),
        ' '..='~' => c.to_string(),
        _ => format!("\\U+{:04X}", u32::from(c).min(0xFFFD)),
    };
    words.chars().map(one).collect()
}

/// Release 12, which every program reads. Both faces lie on the model's own coordinates, in mm.
fn dxf(plans: &[(Face, Plan)]) -> String {
    let (mut layers, mut entities) = (Vec::new(), String::new());
    let point = |code: u8, p: Point| format!("{code}\n{:.1}\n{}\n{:.1}\n", p.x, code + 10, p.y);
    for (face, plan) in plans {
        for (pen, item) in &plan.items {
            let side = face.name().to_ascii_uppercase();
            let layer = match (pen, item) {
                (Pen::Slab | Pen::Supports | Pen::Studs, _) if *face == Face::Bottom => continue,
                (Pen::Slab, _) => "SLAB".into(),
                (Pen::Supports, _) => "SUPPORTS".into(),
                (Pen::Studs, _) => "STUDS".into(),
                (_, Item::Text { .. }) | (Pen::Notes, _) => format!("{side}-TEXT"),
                (Pen::Zones, _) => format!("{side}-ZONES"),
                (Pen::Bars(direction), _) => {
                    format!("{side}-{}", direction.name().to_ascii_uppercase())
                }
            };
            match item {
                Item::Line(points) => {
                    for (a, b) in geometry::sides(points).take(points.len().saturating_sub(1)) {
                        entities +=
                            &format!("0\nLINE\n8\n{layer}\n{}{}", point(10, a), point(11, b));
                    }
                }
                Item::Text { start, angle, words } => {
                    // A DXF's text height is that of its capitals.
                    let (height, turn, words) =
                        (0.7 * plan.text, angle.to_degrees(), dxf_text(words));
                    entities += &format!(
                        "0\nTEXT\n8\n{layer}\n{}40\n{height:.1}\n1\n{words}\n50\n{turn:.2}\n",
                        point(10, *start)
                    );
                }
            }
            if layers.iter().all(|(known, _)| *known != layer) {
                layers.push((
                    layer,
                    if matches!(item, Item::Text { .. }) { 7 } else { colour(*pen).1 },
                ));
            }
        }
    }
    let row = |(name, colour): &(String, u8)| {
        format!("0\nLAYER\n2\n{name}\n70\n0\n62\n{colour}\n6\nCONTINUOUS\n")
    };
    format!(
        "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n0\nENDSEC\n0\nSECTION\n2\nTABLES\n\
         0\nTABLE\n2\nLTYPE\n70\n1\n0\nLTYPE\n2\nCONTINUOUS\n70\n0\n3\nSolid\n72\n65\n73\n0\n40\n0.0\n0\nENDTAB\n\
         0\nTABLE\n2\nLAYER\n70\n{}\n{}0\nENDTAB\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n{entities}0\nENDSEC\n0\nEOF\n",
        layers.len(),
        layers.iter().map(row).collect::<String>()
    )
}

/// A slab's steel, ready to be written out.
pub struct Drawings<'a> {
    file: &'a ModelFile,
    pub schedule: Vec<BarSet>,
    passes: bool,
}

impl<'a> Drawings<'a> {
    pub fn new(file: &'a ModelFile, verdict: Verdict) -> Self {
        Self { file, schedule: schedule(file), passes: verdict == Verdict::Pass }
    }

    fn plan(&self, face: Face) -> Plan {
        Plan::new(self.file, &self.schedule, face, self.passes, 0.0)
    }

    /// With lettering that is at least 7 pt when the plan is printed across a page.
    pub fn svg_for_page(&self, face: Face) -> String {
        let (low, high) = geometry::bounds(self.file.slab.outline.iter().copied());
        let text = (high.x - low.x).max(high.y - low.y) / 58.0;
        svg(&Plan::new(self.file, &self.schedule, face, self.passes, text))
    }

    pub fn svg(&self, face: Face) -> String {
        svg(&self.plan(face))
    }

    pub fn dxf(&self) -> String {
        dxf(&Face::BOTH.map(|face| (face, self.plan(face))))
    }

    pub fn csv(&self) -> String {
        let rows = self.schedule.iter().map(|set| {
            let words = [set.mark.clone(), set.kind.into(), set.place.clone()];
            let numbers = [
                Some(set.diameter),
                set.spacing,
                Some(set.count.into()),
                Some(set.length),
                Some(set.mass),
            ];
            words.into_iter().chain(numbers.map(|x| x.map_or_else(String::new, number))).collect()
        });
        let names = heads("mark,kind,place,diameter (mm),spacing (mm),count,length (mm),mass (kg)");
        csv([names].into_iter().chain(rows))
    }
}

impl Design {
    fn drawings(&self) -> Drawings<'_> {
        Drawings::new(&self.file, self.verdict)
    }

    /// The schedule as CSV, in mm and kg.
    pub fn schedule_csv(&self) -> String {
        self.drawings().csv()
    }

    /// The reinforcement plans of the bottom and of the top, as SVG.
    pub fn plans_svg(&self) -> [String; 2] {
        Face::BOTH.map(|face| self.drawings().svg(face))
    }

    /// Both plans as one DXF drawing in mm, with layers for each face.
    pub fn plans_dxf(&self) -> String {
        self.drawings().dxf()
    }
}
