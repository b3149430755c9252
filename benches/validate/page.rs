//! A Markdown page of tables and plots.

use plotters::prelude::*;

pub struct Page(String);

/// A named line, or with `is_dots` a set of points.
pub struct Series {
    pub name: String,
    pub points: Vec<(f64, f64)>,
    pub is_dots: bool,
}

impl Series {
    pub fn line(name: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { name: name.into(), points: points.into_iter().collect(), is_dots: false }
    }

    pub fn dots(name: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { is_dots: true, ..Self::line(name, points) }
    }
}

/// A share as a percentage.
pub fn percent(share: f64) -> String {
    format!("{:+.1} %", 100.0 * share)
}

pub fn number(value: f64) -> String {
    format!("{value:.*}", (3.0 - value.abs().max(1e-9).log10().floor()).clamp(0.0, 8.0) as usize)
}

pub const COMPARISON: &str = "Case | Reference | Soffit | Error";

/// A row of a table headed [`COMPARISON`].
pub fn compare(name: &str, reference: f64, found: f64) -> String {
    format!("{name} | {reference} | {} | {}", number(found), percent(found / reference - 1.0))
}

impl Page {
    pub fn new(title: &str, introduction: &str) -> Self {
        Self(format!("# {title}\n\n{introduction}\n"))
    }

    pub fn text(&mut self, text: &str) {
        println!("{text}\n");
        self.0 += &format!("\n{text}\n");
    }

    pub fn heading(&mut self, title: &str) {
        self.text(&format!("## {title}"));
    }

    /// The cells of the head and of each row are parted by bars.
    pub fn table(&mut self, head: &str, rows: impl IntoIterator<Item = String>) {
        let rows: String = rows.into_iter().map(|row| format!("\n| {row} |")).collect();
        self.text(&format!("| {head} |\n|{}{rows}", "---|".repeat(head.split('|').count())));
    }

    pub fn plot(&mut self, file: &str, title: &str, [x, y]: [&str; 2], series: &[Series]) {
        const COLOURS: [RGBColor; 5] = [
            RGBColor(176, 90, 0),
            RGBColor(29, 95, 191),
            RGBColor(20, 121, 90),
            RGBColor(140, 60, 160),
            RGBColor(90, 102, 117),
        ];
        let path = format!("docs/plots/{file}.svg");
        std::fs::create_dir_all("docs/plots").unwrap();
        let area = SVGBackend::new(&path, (620, 380)).into_drawing_area();
        area.fill(&WHITE).unwrap();
        let (right, top) = series
            .iter()
            .flat_map(|series| &series.points)
            .fold((0.0f64, 0.0f64), |(x, y), p| (x.max(p.0), y.max(p.1)));
        let mut builder = ChartBuilder::on(&area);
        builder
            .caption(title, ("sans-serif", 18))
            .margin(10)
            .x_label_area_size(42)
            .y_label_area_size(58);
        let mut chart = builder.build_cartesian_2d(0.0..1.03 * right, 0.0..1.08 * top).unwrap();
        let plain = |value: &f64| format!("{}", (value * 1e3).round() / 1e3);
        chart
            .configure_mesh()
            .max_light_lines(0)
            .x_desc(x)
            .y_desc(y)
            .x_label_formatter(&plain)
            .y_label_formatter(&plain)
            .label_style(("sans-serif", 15))
            .draw()
            .unwrap();
        for (series, colour) in series.iter().zip(COLOURS) {
            let (points, is_dots) = (series.points.clone(), series.is_dots);
            let drawn = match is_dots {
                true => chart
                    .draw_series(points.into_iter().map(|p| Circle::new(p, 3, colour.filled()))),
                false => chart.draw_series([PathElement::new(points, colour.stroke_width(2))]),
            };
            let (length, width) = if is_dots { (6, 6) } else { (18, 2) };
            drawn.unwrap().label(&series.name).legend(move |(x, y)| {
                PathElement::new([(x, y), (x + length, y)], colour.stroke_width(width))
            });
        }
        chart
            .configure_series_labels()
            .position(SeriesLabelPosition::LowerRight)
            .background_style(WHITE.mix(0.85))
            .label_font(("sans-serif", 15))
            .draw()
            .unwrap();
        area.present().unwrap();
        self.text(&format!("![{title}](plots/{file}.svg)"));
    }

    /// Fills in the sections of an earlier page that have not been written again. A new section
    /// goes before the one that follows it here, or last.
    pub fn keep_others(&mut self, path: &str) {
        let title = |section: &str| section.lines().next().unwrap_or_default().to_owned();
        let old = std::fs::read_to_string(path).unwrap();
        let mut all: Vec<&str> = old.split("\n## ").collect();
        let mut next = all.len();
        for section in self.0.split("\n## ").collect::<Vec<_>>().into_iter().rev() {
            match all.iter().position(|other| title(other) == title(section)) {
                Some(i) => (all[i], next) = (section, i),
                None => all.insert(next, section),
            }
        }
        self.0 = all.join("\n## ");
    }

    pub fn save(self, path: &str) {
        std::fs::write(path, self.0).unwrap();
    }
}
