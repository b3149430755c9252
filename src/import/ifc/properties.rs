//! What the file's relationships say of each product. A product inherits whatever it does not state
//! itself from its type.

use super::materials::{Composition, Layer, Material};
use super::step::{Entity, Step};
use std::collections::HashMap;

#[derive(Default)]
pub struct Relations<'a> {
    /// `None` for one that the file lacks.
    openings: HashMap<u32, Vec<Option<Entity<'a>>>>,
    parts: HashMap<u32, Vec<Entity<'a>>>,
    types: HashMap<u32, Entity<'a>>,
    /// These two are for products and for types.
    materials: HashMap<u32, Entity<'a>>,
    load_bearing: HashMap<u32, bool>,
    /// The profiles of an IFC 2x3 analysis model.
    profiles: HashMap<u32, Entity<'a>>,
}

/// The LoadBearing property, if this is a standard property set such as Pset_WallCommon that has it.
fn load_bearing(set: Entity) -> Option<bool> {
    set.text(2).to_lowercase().ends_with("common").then_some(())?;
    let property =
        set.list(4)?.into_iter().find(|it| it.text(0).eq_ignore_ascii_case("LoadBearing"))?;
    [false, true].into_iter().find(|&value| property.is(2, if value { ".T." } else { ".F." }))
}

fn material(entity: Option<Entity>) -> Material {
    // The name comes first, and then the category.
    let found =
        entity.into_iter().flat_map(|it| [0, 2].map(|index| Material::named(&it.text(index))));
    found.into_iter().find(|&material| material != Material::Unknown).unwrap_or(Material::Unknown)
}

/// `scale` is the mm in the file's unit of length.
fn composition(mut entity: Entity, scale: f64) -> Option<Composition> {
    if entity.kind().contains("USAGE") {
        entity = entity.get(0)?;
    }
    let layer = |it: Entity| Layer {
        material: material(it.get(0)),
        thickness: scale * it.number(1).unwrap_or(0.0),
    };
    let constituent = |it: Entity| Layer {
        material: material(it.get(2)),
        thickness: it.number(3).unwrap_or(0.0),
    };
    let listed = |it: Entity| Layer { material: material(Some(it)), thickness: 0.0 };
    let profile = |it: Entity| Layer { material: material(it.get(2)), thickness: 0.0 };
    Some(match entity.kind().as_str() {
        "MATERIAL" => Composition::Single(material(Some(entity))),
        "MATERIALLAYER" => Composition::Layers(vec![layer(entity)]),
        "MATERIALLAYERSET" => Composition::Layers(entity.list(0)?.into_iter().map(layer).collect()),
        "MATERIALLIST" => {
            Composition::Constituents(entity.list(0)?.into_iter().map(listed).collect())
        }
        "MATERIALCONSTITUENTSET" => {
            Composition::Constituents(entity.list(2)?.into_iter().map(constituent).collect())
        }
        "MATERIALPROFILE" => Composition::Single(material(entity.get(2))),
        "MATERIALPROFILESET" => {
            Composition::Constituents(entity.list(2)?.into_iter().map(profile).collect())
        }
        _ => return None,
    })
}

impl<'a> Relations<'a> {
    pub fn new(file: &'a Step<'a>) -> Self {
        let mut found = Self::default();
        for voids in file.all("RELVOIDSELEMENT") {
            if let Some(host) = voids.get(4) {
                found.openings.entry(host.id).or_default().push(voids.get(5));
            }
        }
        for whole in file.all("RELAGGREGATES") {
            if let Some((owner, parts)) = whole.get(4).zip(whole.list(5)) {
                found.parts.entry(owner.id).or_default().extend(parts);
            }
        }
        // Each of these relates a list of products to one thing.
        let related =
            |class: &'a str| file.all(class).filter_map(|it| Some((it.ids(4), it.get(5)?)));
        let pairs = |class| related(class).flat_map(|(ids, thing)| ids.map(move |id| (id, thing)));
        found.materials.extend(pairs("RELASSOCIATESMATERIAL"));
        found.profiles.extend(pairs("RELASSOCIATESPROFILEPROPERTIES"));
        for (ids, product_type) in related("RELDEFINESBYTYPE") {
            found.types.extend(ids.map(|id| (id, product_type)));
            let stated = product_type.list(5).into_iter().flatten().find_map(load_bearing);
            found.load_bearing.extend(stated.map(|value| (product_type.id, value)));
        }
        for defines in file.all("RELDEFINESBYPROPERTIES") {
            let mut sets = defines.get(5).into_iter().chain(defines.nested_list(5));
            if let Some(value) = sets.find_map(load_bearing) {
                found.load_bearing.extend(defines.ids(4).map(|id| (id, value)));
            }
        }
        found
    }

    pub fn openings(&self, host: Entity) -> Vec<Option<Entity<'a>>> {
        self.openings.get(&host.id).cloned().unwrap_or_default()
    }

    pub fn parts(&self, whole: Entity) -> Vec<Entity<'a>> {
        self.parts.get(&whole.id).cloned().unwrap_or_default()
    }

    pub fn type_of(&self, product: Entity) -> Option<Entity<'a>> {
        self.types.get(&product.id).copied()
    }

    fn inherited<T: Copy>(&self, values: &HashMap<u32, T>, product: Entity) -> Option<T> {
        values.get(&product.id).or_else(|| values.get(&self.type_of(product)?.id)).copied()
    }

    /// `None` if the file does not say.
    pub fn is_bearing(&self, product: Entity) -> Option<bool> {
        let is_partition = |it: Entity, index: usize| {
            [".PARTITIONING.", ".MOVABLE.", ".PLUMBINGWALL.", ".PARAPET."]
                .iter()
                .any(|kind| it.is(index, kind))
        };
        let is_partition =
            is_partition(product, 8) || self.type_of(product).is_some_and(|it| is_partition(it, 9));
        self.inherited(&self.load_bearing, product).or(is_partition.then_some(false))
    }

    /// If no material is known, the name of the product or of its type may give one.
    pub fn composition(&self, product: Entity, scale: f64) -> Composition {
        let stated = self.inherited(&self.materials, product).and_then(|it| composition(it, scale));
        match stated {
            None | Some(Composition::Single(Material::Unknown)) => {
                let type_name = self.type_of(product).map(|it| it.text(2)).unwrap_or_default();
                Composition::Single(Material::of_element_named(&format!(
                    "{} {type_name}",
                    product.text(2)
                )))
            }
            Some(stated) => stated,
        }
    }

    /// The cross-section of a member of an analysis model.
    pub fn profile(&self, member: Entity) -> Option<Entity<'a>> {
        if let Some(properties) = self.profiles.get(&member.id) {
            return properties.get(1);
        }
        let mut entity = self.inherited(&self.materials, member)?;
        if entity.kind().contains("USAGE") {
            entity = entity.get(0)?;
        }
        if entity.kind() == "MATERIALPROFILESET" {
            entity = *entity.list(2)?.first()?;
        }
        entity.get(3).filter(|_| entity.kind().starts_with("MATERIALPROFILE"))
    }
}
