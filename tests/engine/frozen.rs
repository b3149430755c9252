//! Files and a link as version 1 wrote them. They must open in every later version, so never edit them.

use crate::common::assert_near;
use soffit::{Connection, CrossSection, Model};

#[test]
fn version_1_files_and_links_still_open() {
    let slab = include_str!("../frozen/v1-slab.json");
    for text in [slab.to_owned(), soffit::from_link(include_str!("../frozen/v1-link.txt")).unwrap()]
    {
        // 41 ft square and 8 in thick, with a drop of 7 ft and 3 in, at 150 pcf; and 20 + 50 psf.
        let kips = (41.0 * 41.0 * (100.0 + 70.0) + 49.0 * 37.5) / 1e3;
        assert_near(
            Model::from_json(&text).unwrap().solve().unwrap().total_load,
            kips * 4.448_221_6,
            1e-6,
        );
    }
    assert_near(
        Connection::from_json(include_str!("../frozen/v1-connection.json"))
            .unwrap()
            .punch()
            .capacities["aci318-14"]
            .unwrap(),
        244.4,
        0.005,
    );
    assert_near(
        CrossSection::from_json(include_str!("../frozen/v1-section.json"))
            .unwrap()
            .analyse()
            .unwrap()
            .balanced
            .axial,
        6841.0,
        0.002,
    );
}
