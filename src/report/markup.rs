//! HTML from text, which is always escaped.

use crate::base::Figure;
use crate::base::geometry::Point;
use crate::base::units::Units;
use crate::plot::sheet::{Sheet, Theme};

pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// An element that holds text.
pub fn element(tag: &str, class: &str, text: &str) -> String {
    format!("<{tag} class=\"{class}\">{}</{tag}>\n", escaped(text)).replace(" class=\"\">", ">")
}

pub fn table(class: &str, heads: &[&str], rows: Vec<Vec<String>>) -> String {
    let head: String = heads.iter().map(|head| element("th", "", head)).collect();
    let row = |cells: &Vec<String>| {
        format!("<tr>{}</tr>", cells.iter().map(|cell| element("td", "", cell)).collect::<String>())
    };
    match rows.iter().map(row).collect::<String>() {
        body if body.is_empty() => "<p>None.</p>".into(),
        body => format!(
            "<table class=\"{class}\"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>\n"
        ),
    }
}

/// A table of figures, each with its formula.
pub fn figure_table(figures: &[Figure], units: Units) -> String {
    let row = |it: &Figure| vec![it.name.clone(), it.basis_in(units).into(), it.show(units)];
    table("working", &[], figures.iter().map(row).collect())
}

/// Wraps HTML that is already escaped.
pub fn block(class: &str, html: &str) -> String {
    format!("<div class=\"{class}\">{html}</div>\n")
}

/// The widths in pixels of a plot across half of the page and across all of it. At these, its
/// lettering prints at over 7 pt.
pub const HALF_WIDTH: f64 = 400.0;
pub const FULL_WIDTH: f64 = 820.0;

pub fn plot(caption: &str, size: [f64; 2], draw: impl FnOnce(&mut Sheet)) -> String {
    let mut sheet = Sheet::new(Point::from(size), Theme::new(false));
    draw(&mut sheet);
    let class = if size[0] > HALF_WIDTH { " class=\"wide\"" } else { "" };
    format!("<figure{class}>{}{}</figure>", sheet.to_svg(), element("figcaption", "", caption))
}
