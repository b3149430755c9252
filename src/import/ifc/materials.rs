//! What an element is made of, from the names of its materials, and which of its layers are structural.

use super::body::Body;
use crate::base::numeric::largest;
use crate::import::names::mentions;
use crate::import::sheet::Role;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Material {
    Concrete,
    Masonry,
    Steel,
    Timber,
    /// Screed, insulation, plaster, glass and whatever else carries no load.
    Finish,
    Unknown,
}

/// Words in the notation of `names`. The first list that fits decides, so "concrete screed" is a
/// finish, "concrete block" is masonry and "Stahlbeton" is concrete.
const WORDS: [(Material, &str); 6] = [
    (
        Material::Finish,
        "*screed* *estrich* chape *dekvloer* massetto solado recrecido wylewka стяжк* \
        *insul* *dammung* *daemmung* isol* aisl* izol* утепл* *wool *wolle eps xps blinding \
        plasterboard* drywall* gypsum gips* 保温 找平",
    ),
    (
        Material::Masonry,
        "masonry brick* block blockwork cmu aerated *mauerwerk* *ziegel* kalksand* kalkzand* porenbeton* \
        gasbeton* metselwerk* baksteen* brique* maconn* parpaing* ladrillo* mattoni laterizio* \
        muratura alvenaria* tijolo* cegl* кирпич* 砖 砌",
    ),
    (
        Material::Concrete,
        "*concret* conc *beton* betong* hormig* calcestr* cls betao rc rcc stb precast* hollowcore* \
        zelbet* *бетон* жб 混凝土 砼 コンクリート 콘크리트",
    ),
    (
        Material::Timber,
        "timber* *wood* lumber glulam* clt lvl osb joist* *holz* bsh kvh *hout* bois madera* madeira* \
        legno drewn* дерев* древес* 木",
    ),
    (
        Material::Steel,
        "steel* *stahl* staal* stal acier* acero* acciaio aco metal* alumin* сталь* 钢 鋼",
    ),
    (
        Material::Finish,
        "finish* plaster* *putz* render* tile tiling *fliese* ceramic* carpet* vinyl* parquet* parkett* \
        laminate* *membrane* bitum* asphalt* roofing *abdichtung* gravel* kies* sand air luft* cavity \
        glass glaz* *glas ceiling* cladding partition* carrelage* enduit*",
    ),
];

/// The material that a strength class such as C30/37, S355 or GL24h stands for.
fn by_grade(name: &str) -> Option<Material> {
    let grade = |word: &str| match word.to_ascii_uppercase().as_bytes() {
        [b'C', b'1'..=b'9', b'0'..=b'9', b'/', ..] | [b'L', b'C', b'1'..=b'9', ..] => {
            Some(Material::Concrete)
        }
        [b'S', b'2'..=b'4', b'0'..=b'9', b'0' | b'5', ..] | b"A36" | b"A992" => {
            Some(Material::Steel)
        }
        // Timber and concrete share the other classes that start with C.
        [b'G', b'L', b'2' | b'3', b'0'..=b'9', ..] | b"C14" | b"C18" | b"C22" | b"C24" | b"C27" => {
            Some(Material::Timber)
        }
        _ => None,
    };
    name.split(|c: char| !c.is_ascii_alphanumeric() && c != '/').find_map(grade)
}

impl Material {
    pub fn named(name: &str) -> Self {
        let listed = WORDS.iter().find(|list| mentions(name, list.1)).map(|list| list.0);
        listed.or_else(|| by_grade(name)).unwrap_or(Self::Unknown)
    }

    /// From the name of an element that has no material. Such a name may list its finishes too.
    pub fn of_element_named(name: &str) -> Self {
        let is_concrete =
            WORDS.iter().any(|list| list.0 == Self::Concrete && mentions(name, list.1));
        if is_concrete { Self::Unknown } else { Self::named(name) }
    }

    /// An element whose material is not stated is taken to be of concrete.
    pub fn may_be_concrete(self) -> bool {
        matches!(self, Self::Concrete | Self::Unknown)
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Concrete | Self::Unknown => "concrete",
            Self::Masonry => "masonry",
            Self::Steel => "steel",
            Self::Timber => "timber",
            Self::Finish => "finishes",
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Layer {
    pub material: Material,
    /// In mm, or as a fraction of the whole for a constituent. Zero if it is not given.
    pub thickness: f64,
}

pub enum Composition {
    Single(Material),
    /// In their order through the thickness.
    Layers(Vec<Layer>),
    /// Materials with no stated position.
    Constituents(Vec<Layer>),
}

/// In mm.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Thicknesses {
    pub structural: f64,
    pub finishes: f64,
}

/// The layer that carries the load. Layers of concrete that touch act as one.
fn structural_layer(layers: &[Layer]) -> Option<Layer> {
    let is_joined =
        |a: &Layer, b: &Layer| a.material == Material::Concrete && b.material == a.material;
    let merged = layers.chunk_by(is_joined).map(|run| Layer {
        material: run[0].material,
        thickness: run.iter().map(|layer| layer.thickness).sum(),
    });
    // A layer of unknown material might be insulation, so any known structural material outranks it.
    let rank = |layer: &Layer| match layer.material {
        Material::Finish => layer.thickness - 2e6,
        Material::Unknown => layer.thickness - 1e6,
        // Battens and boards on a concrete slab are a finish, but joists under a thin topping are not.
        Material::Concrete => 2.0 * layer.thickness + 1e-9,
        _ => layer.thickness,
    };
    largest(merged, rank)
}

impl Composition {
    pub fn material(&self) -> Material {
        match self {
            Self::Single(material) => *material,
            Self::Layers(layers) | Self::Constituents(layers) => {
                structural_layer(layers).map_or(Material::Unknown, |layer| layer.material)
            }
        }
    }

    /// How the thickness of a slab or a wall divides. `None` if all of it is structural.
    pub fn thicknesses(&self, body: &Body, role: Role) -> Option<Thicknesses> {
        let total = |layers: &[Layer]| layers.iter().map(|layer| layer.thickness).sum::<f64>();
        let depth = body.top() - body.bottom();
        let (structural, whole) = match self {
            Self::Layers(layers) => (structural_layer(layers)?.thickness, total(layers)),
            Self::Constituents(parts) if role == Role::Slab && total(parts) > 0.0 => {
                (depth * structural_layer(parts)?.thickness / total(parts), depth)
            }
            // Each constituent then has a solid of its own, and the deepest is taken as the structure.
            Self::Constituents(parts)
                if role == Role::Slab
                    && parts.iter().any(|part| part.material != parts[0].material) =>
            {
                (body.shells.iter().map(|shell| shell.top - shell.bottom).reduce(f64::max)?, depth)
            }
            _ => return None,
        };
        let finishes = whole - structural;
        (structural > 0.0 && finishes > 0.5).then_some(Thicknesses { structural, finishes })
    }
}

#[test]
fn materials_are_known_by_their_words_and_grades() {
    let named = [
        (
            Material::Concrete,
            "Concrete, Cast-in-Place gray|Stahlbeton|C30/37|Béton armé|CONCRETE/C35|混凝土",
        ),
        (
            Material::Finish,
            "Concrete - Sand/Cement Screed|Zementestrich|Mineral wool|Gypsum Wall Board|Air",
        ),
        (Material::Masonry, "Concrete Masonry Units|Brick, Common|Kalksandstein"),
        (Material::Timber, "Wood - joists|Plywood|Glulam GL24h|GL28c|C24|Brettschichtholz"),
        (Material::Steel, "S355JR|Metal - Steel 43-275|Baustahl"),
        (Material::Unknown, "Default|<Unnamed>|"),
    ];
    for (material, names) in named {
        names.split('|').for_each(|name| assert_eq!(Material::named(name), material, "{name}"));
    }
}
