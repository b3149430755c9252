//! What is made of the solids, materials and properties of an IFC model.

use super::*;
use serde_json::json;

/// The text of an IFC4 file in mm, built a record at a time.
struct Ifc(Vec<String>);

impl Ifc {
    fn new() -> Self {
        let mut file = Self(Vec::new());
        let unit = file.add("SIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)");
        let units = file.add(format!("UNITASSIGNMENT(({unit}))"));
        file.add(format!("PROJECT('',$,$,$,$,$,$,$,{units})"));
        file
    }

    /// A 12 by 8 m slab from 2750 to 3000, on four corner columns.
    fn floor() -> (Self, String) {
        let mut file = Self::new();
        for [x, y] in [[0, 0], [11600, 0], [0, 7600], [11600, 7600]] {
            file.block("COLUMN", [x, y, 0], [x + 400, y + 400, 2750]);
        }
        let slab = file.block("SLAB", [0, 0, 2750], [12000, 8000, 3000]);
        (file, slab)
    }

    fn add(&mut self, record: impl AsRef<str>) -> String {
        self.0.push(format!("#{}=IFC{};\n", self.0.len() + 1, record.as_ref()));
        format!("#{}", self.0.len())
    }

    fn triple(&mut self, kind: &str, [x, y, z]: [i64; 3]) -> String {
        self.add(format!("{kind}(({x}.,{y}.,{z}.))"))
    }

    fn axes(&mut self, at: [i64; 3], z: [i64; 3]) -> String {
        let (at, z) = (self.triple("CARTESIANPOINT", at), self.triple("DIRECTION", z));
        self.add(format!("AXIS2PLACEMENT3D({at},{z},$)"))
    }

    /// A box between two corners.
    fn solid(&mut self, [x, y, z]: [i64; 3], [u, v, w]: [i64; 3]) -> String {
        let corners = [[x, y], [u, y], [u, v], [x, v], [x, y]];
        let corners = corners.map(|[x, y]| self.add(format!("CARTESIANPOINT(({x}.,{y}.))")));
        let ring = self.add(format!("POLYLINE(({}))", corners.join(",")));
        let profile = self.add(format!("ARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{ring})"));
        let (axes, up) = (self.axes([0, 0, z], [0, 0, 1]), self.triple("DIRECTION", [0, 0, 1]));
        self.add(format!("EXTRUDEDAREASOLID({profile},{axes},{up},{}.)", w - z))
    }

    /// A solid without what lies on the side of a plane that its normal points to.
    fn clipped(&mut self, solid: &str, at: [i64; 3], normal: [i64; 3]) -> String {
        let axes = self.axes(at, normal);
        let plane = self.add(format!("PLANE({axes})"));
        let half = self.add(format!("HALFSPACESOLID({plane},.F.)"));
        self.add(format!("BOOLEANCLIPPINGRESULT(.DIFFERENCE.,{solid},{half})"))
    }

    fn element(&mut self, class: &str, items: &[String]) -> String {
        let shape = self.add(format!("SHAPEREPRESENTATION($,'Body','CSG',({}))", items.join(",")));
        let shape = self.add(format!("PRODUCTDEFINITIONSHAPE($,$,({shape}))"));
        self.add(format!("{class}('',$,'E',$,$,$,{shape},$,$)"))
    }

    fn block(&mut self, class: &str, low: [i64; 3], high: [i64; 3]) -> String {
        let solid = self.solid(low, high);
        self.element(class, &[solid])
    }

    fn cut(&mut self, host: &str, low: [i64; 3], high: [i64; 3]) {
        let opening = self.block("OPENINGELEMENT", low, high);
        self.add(format!("RELVOIDSELEMENT('',$,$,$,{host},{opening})"));
    }

    fn layers(&mut self, element: &str, layers: &[(&str, u32)]) {
        let layer = |&(name, thickness): &(&str, u32)| {
            let material = self.add(format!("MATERIAL('{name}',$,$)"));
            self.add(format!("MATERIALLAYER({material},{thickness}.,$,$,$,$,$)"))
        };
        let layers = layers.iter().map(layer).collect::<Vec<_>>().join(",");
        let set = self.add(format!("MATERIALLAYERSET(({layers}),$,$)"));
        self.add(format!("RELASSOCIATESMATERIAL('',$,$,$,({element}),{set})"));
    }

    fn text(&self) -> String {
        let header = "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('IFC4'));\nENDSEC;\nDATA;\n";
        format!("{header}{}ENDSEC;\nEND-ISO-10303-21;\n", self.0.concat())
    }

    #[track_caller]
    fn import(&self) -> Import {
        let found = import(self.text());
        assert!(soffit::Model::from_json(&found.text()).is_ok());
        found
    }
}

fn zones(found: &Import) -> Vec<(f64, f64)> {
    let zones = found.model["slab"]["zones"].as_array().unwrap();
    zones
        .iter()
        .map(|it| (area(&it["polygon"]).round(), it["thickness"].as_f64().unwrap()))
        .collect()
}

#[test]
fn a_wall_carries_only_where_it_touches_the_soffit() {
    let (mut file, _) = Ifc::floor();
    file.block("WALL", [1900, 1000, 0], [2100, 7000, 2725]);
    let whole = file.solid([3900, 1000, 0], [4100, 7000, 3000]);
    let gable = file.clipped(&whole, [0, 5000, 2750], [0, 1, 4]);
    file.element("WALL", &[gable]);
    let door = file.block("WALL", [5900, 1000, 0], [6100, 7000, 2750]);
    file.cut(&door, [5800, 2000, 0], [6200, 5000, 2100]);
    let sliver = file.block("WALL", [7900, 1000, 0], [8100, 7000, 2750]);
    file.cut(&sliver, [7800, 3000, 0], [8200, 7000, 2730]);
    let found = file.import();
    // The gable meets the soffit at y = 5000, and the section is 1 mm lower.
    let expected = [
        [4000, 1000, 4000, 5004, 200],
        [6000, 1000, 6000, 7000, 200],
        [8000, 1000, 8000, 3000, 200],
    ];
    assert_eq!(members(&found, "line"), expected);
    assert!(warns(&found, "short_of_slab") && warns(&found, "lintel"));
}

#[test]
fn an_element_whose_cut_cannot_be_read_is_named_and_carries_nothing() {
    for cutter in ["#9999", "#1", "#2"] {
        let (mut file, _) = Ifc::floor();
        let whole = file.solid([5900, 0, 0], [6100, 8000, 2750]);
        let cut = file.add(format!("BOOLEANRESULT(.DIFFERENCE.,{whole},{cutter})"));
        // Both walls have the same shape, which a cache would report only once.
        let walls = [(); 2].map(|()| file.element("WALL", std::slice::from_ref(&cut)));
        let found = file.import();
        let unread = found.warnings.iter().find(|warning| warning.code == "unread").unwrap();
        assert!(walls.iter().all(|wall| unread.message.contains(wall)), "{}", unread.message);
        assert_eq!(found.contents(), "4 columns");
    }
    let (mut file, _) = Ifc::floor();
    let wall = file.block("WALL", [5900, 0, 0], [6100, 8000, 2750]);
    file.add(format!("RELVOIDSELEMENT('',$,$,$,{wall},#9999)"));
    let found = file.import();
    assert_eq!(found.contents(), "4 columns");
    assert_eq!(found.left_out[0].reason, "one of its openings cannot be read");
}

#[test]
fn drops_and_recesses_are_zones_and_a_column_meets_its_drop() {
    let (mut file, slab) = Ifc::floor();
    file.block("SLAB", [5000, 3000, 2650], [7000, 5000, 2750]);
    file.block("COLUMN", [5800, 3800, 0], [6200, 4200, 2650]);
    file.cut(&slab, [1000, 1000, 2950], [2000, 4000, 3100]);
    file.cut(&slab, [9000, 1000, 2790], [10000, 2000, 3100]);
    let found = file.import();
    assert_eq!(zones(&found), [(4e6, 350.0), (3e6, 200.0)]);
    assert_eq!(found.contents(), "5 columns, 1 opening, 2 drops");
    assert!(warns(&found, "thin_zone"));
}

#[test]
fn only_the_structural_layers_give_depth() {
    let thickness = |found: Import| found.model["slab"]["thickness"].as_f64().unwrap();
    let (mut screeded, _) = Ifc::floor();
    let top = screeded.block("SLAB", [0, 0, 3000], [12000, 8000, 3075]);
    assert_eq!(thickness(screeded.import()), 250.0);
    screeded.layers(&top, &[("Concrete C30/37", 75)]);
    assert_eq!(thickness(screeded.import()), 325.0);

    let (mut layered, slab) = Ifc::floor();
    layered.layers(
        &slab,
        &[("Zementestrich", 40), ("Unbekannt", 20), ("Stahlbeton", 180), ("Putz", 10)],
    );
    let wall = layered.block("WALL", [5800, 1000, 0], [6200, 7000, 2750]);
    layered.layers(&wall, &[("Brick", 100), ("Insulation", 120), ("Concrete", 180)]);
    let partition = layered.block("WALL", [2900, 1000, 0], [3025, 7000, 2750]);
    layered.layers(&partition, &[("Plasterboard", 25), ("Metal stud", 75), ("Plasterboard", 25)]);
    let found = layered.import();
    assert_eq!(members(&found, "line"), [[6000, 1000, 6000, 7000, 180]]);
    assert!(warns(&found, "finishes"));
    assert_eq!(thickness(found), 180.0);
}

#[test]
fn a_slab_with_falls_has_its_least_depth_and_a_ramp_is_not_read() {
    let (mut file, _) = Ifc::floor();
    let whole = file.solid([0, 0, 5750], [12000, 8000, 6200]);
    let falling = file.clipped(&whole, [12000, 0, 5950], [1, 0, 120]);
    file.element("SLAB", &[falling]);
    file.block("COLUMN", [5800, 3800, 3000], [6200, 4200, 5750]);
    let whole = file.solid([12000, 0, 0], [24000, 3000, 3000]);
    let upper = file.clipped(&whole, [12000, 0, 3000], [1, 0, 6]);
    let ramp = file.clipped(&upper, [12000, 0, 2750], [-1, 0, -6]);
    file.element("SLAB", &[ramp]);
    let roof = attempt(file.text().as_bytes(), |o| o.storey = Some("At +5.95 m".into())).unwrap();
    assert!(roof.model["slab"]["thickness"] == 200 && warns(&roof, "tapered"));
    assert_eq!(roof.left_out[0].reason, "it slopes");
}

#[test]
fn a_thin_plate_on_a_column_counts_only_within_45_degrees() {
    let (mut file, _) = Ifc::floor();
    let items = [
        file.solid([5850, 3850, 0], [6150, 4150, 2650]),
        file.solid([5000, 3000, 2650], [7000, 5000, 2750]),
    ];
    file.element("COLUMN", &items);
    let found = file.import();
    assert_eq!(supports(&found, "column")[2]["size"], json!([500, 500]));
    assert!(warns(&found, "column_head"));
}

#[test]
fn a_beam_has_its_web_and_its_least_depth_and_stands_on_a_column() {
    let (mut file, _) = Ifc::floor();
    let flange = file.solid([5500, 0, 2650], [6500, 8000, 2750]);
    let web = file.solid([5850, 0, 2300], [6150, 8000, 2650]);
    let haunch = file.solid([5850, 0, 2000], [6150, 1000, 2300]);
    file.element("BEAM", &[flange, web, haunch]);
    file.block("COLUMN", [5850, 7700, 0], [6150, 8000, 2300]);
    file.block("BEAM", [2850, 0, 2200], [3150, 8000, 2700]);
    let found = file.import();
    assert_eq!(found.contents(), "5 columns, 1 beam");
    let beam = supports(&found, "beam")[0];
    assert_eq!([&beam["width"], &beam["depth"]], [300, 700]);
}

#[test]
fn a_shaft_made_as_one_element_is_four_walls() {
    let (mut file, slab) = Ifc::floor();
    let core = file.block("WALL", [4000, 2000, 0], [8000, 6000, 2750]);
    for host in [core, slab] {
        file.cut(&host, [4200, 2200, -100], [7800, 5800, 3100]);
    }
    let found = file.import();
    assert_eq!(found.contents(), "4 columns, 4 walls, 1 opening");
    assert!(members(&found, "line").iter().all(|wall| wall[4] == 200));
}

#[test]
fn survey_coordinates_within_a_shape_lose_no_precision() {
    let (mut file, [x, y]) = (Ifc::new(), [512_345_678, 4_123_456_789]);
    file.block("SLAB", [x, y, 2750], [x + 12003, y + 8001, 3000]);
    file.block("COLUMN", [x + 5801, y + 3803, 0], [x + 6202, y + 4206, 2750]);
    let found = file.import();
    assert_eq!(found.size, [12003.0, 8001.0]);
    assert_eq!(supports(&found, "column")[0]["size"], json!([401, 403]));
}

#[test]
fn shapes_that_refer_to_themselves_or_multiply_without_end_are_not_followed() {
    let (mut file, _) = Ifc::floor();
    let own = format!("#{}", file.0.len() + 1);
    file.add(format!("BOOLEANRESULT(.UNION.,{own},{own})"));
    file.element("WALL", &[own]);
    assert!(warns(&file.import(), "unread"));
    let mut item = file.solid([0, 0, 0], [200, 8000, 2750]);
    for _ in 0..80 {
        item = file.add(format!("BOOLEANRESULT(.UNION.,{item},{item})"));
    }
    file.element("WALL", &[item]);
    assert_eq!(attempt(file.text().as_bytes(), |_| {}).unwrap_err().errors[0].code, "too_large");
}

#[test]
fn an_analysis_model_gives_its_walls_and_beams() {
    let mut file = Ifc::new();
    let edge = |file: &mut Ifc, ends: [[i64; 3]; 2]| {
        let [a, b] = ends.map(|p| {
            let point = file.triple("CARTESIANPOINT", p);
            file.add(format!("VERTEXPOINT({point})"))
        });
        file.add(format!("EDGE({a},{b})"))
    };
    let member = |file: &mut Ifc, class: &str, kind: &str, item: String, rest: &str| {
        let shape = file.add(format!("TOPOLOGYREPRESENTATION($,'Reference','{kind}',({item}))"));
        let shape = file.add(format!("PRODUCTDEFINITIONSHAPE($,$,({shape}))"));
        file.add(format!("STRUCTURAL{class}MEMBER('',$,$,$,$,$,{shape},{rest})"))
    };
    let slab = [[0, 0, 3000], [6000, 0, 3000], [6000, 5000, 3000], [0, 5000, 3000]];
    let wall = |x| [[x, 0, 0], [x, 5000, 0], [x, 5000, 3000], [x, 0, 3000]];
    for (corners, normal, thickness) in
        [(slab, [0, 0, 1], 220), (wall(0), [1, 0, 0], 180), (wall(6000), [1, 0, 0], 180)]
    {
        let sides = [0, 1, 2, 3].map(|i| {
            let side = edge(&mut file, [corners[i], corners[(i + 1) % 4]]);
            file.add(format!("ORIENTEDEDGE(*,*,{side},.T.)"))
        });
        let ring = file.add(format!("EDGELOOP(({}))", sides.join(",")));
        let (bound, axes) =
            (file.add(format!("FACEBOUND({ring},.T.)")), file.axes(corners[0], normal));
        let plane = file.add(format!("PLANE({axes})"));
        let face = file.add(format!("FACESURFACE(({bound}),{plane},.T.)"));
        member(&mut file, "SURFACE", "Face", face, &format!(".SHELL.,{thickness}."));
    }
    let (line, up) = (
        edge(&mut file, [[0, 2500, 3000], [6000, 2500, 3000]]),
        file.triple("DIRECTION", [0, 0, 1]),
    );
    let beam = member(&mut file, "CURVE", "Edge", line, &format!(".RIGID_JOINED_MEMBER.,{up}"));
    let profile = file.add("RECTANGLEPROFILEDEF(.AREA.,$,$,300.,550.)");
    let profile = file.add(format!("MATERIALPROFILE($,$,$,{profile},$,$)"));
    file.add(format!("RELASSOCIATESMATERIAL('',$,$,$,({beam}),{profile})"));
    let found = file.import();
    assert_eq!(members(&found, "line"), [[0, 0, 0, 5000, 180], [6000, 0, 6000, 5000, 180]]);
    assert_eq!(members(&found, "beam"), [[0, 2500, 6000, 2500, 300]]);
    assert_eq!(
        [&found.model["slab"]["thickness"], &supports(&found, "beam")[0]["depth"]],
        [220, 550]
    );
}
