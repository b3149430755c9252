//! The records of an IFC file, decoded as they are asked for.

use super::rewrite::each_coordinate;
use ifc_lite_core::parser::{StepRecord, parse_ref};
use ifc_lite_core::{EntityScanner, StepListItems, parse_step_real};
use std::cell::Cell;
use std::collections::HashMap;

pub struct Step<'a> {
    records: HashMap<u32, &'a [u8]>,
    /// Each record's number and keyword, in the file's order.
    listed: Vec<(u32, &'a str)>,
    /// The work that may still be done, which bounds references that go round in circles.
    allowance: Cell<usize>,
}

impl<'a> Step<'a> {
    /// Refuses with the line of a record that is broken, since an opening might be lost with it.
    pub fn new(bytes: &'a [u8]) -> Result<Self, usize> {
        let (mut scanner, mut records, mut listed) =
            (EntityScanner::new(bytes), HashMap::new(), Vec::new());
        while let Some((id, keyword, start, end)) = scanner.next_entity() {
            records.insert(id, bytes.get(start..end).unwrap_or_default());
            listed.push((id, keyword));
        }
        if let Some(start) = scanner.malformed_record_start() {
            return Err(1 + bytes.iter().take(start).filter(|&&byte| byte == b'\n').count());
        }
        Ok(Self { records, listed, allowance: Cell::new(20_000_000 + 10 * bytes.len()) })
    }

    /// Counts work in bytes read, and says whether it may go on.
    pub fn spend(&self, bytes: usize) -> Option<()> {
        self.allowance.set(self.allowance.get().saturating_sub(bytes));
        (self.allowance.get() > 0).then_some(())
    }

    pub fn entity(&'a self, id: u32) -> Option<Entity<'a>> {
        let bytes = *self.records.get(&id)?;
        self.spend(bytes.len())?;
        Some(Entity { id, bytes, file: self })
    }

    fn ids(&self, classes: &'a str) -> impl Iterator<Item = u32> {
        let is_wanted = move |(_, keyword): &&(u32, &str)| {
            let class = keyword.get(3..).unwrap_or_default();
            classes.split(' ').any(|wanted| wanted.eq_ignore_ascii_case(class))
        };
        self.listed.iter().filter(is_wanted).map(|record| record.0)
    }

    /// The records of some classes, which are separated by spaces and written without `IFC`.
    pub fn all(&'a self, classes: &'a str) -> impl Iterator<Item = Entity<'a>> {
        self.ids(classes).filter_map(|id| self.entity(id))
    }

    pub fn count(&self, classes: &'a str) -> usize {
        self.ids(classes).count()
    }
}

#[derive(Clone, Copy)]
pub struct Entity<'a> {
    pub id: u32,
    pub bytes: &'a [u8],
    pub file: &'a Step<'a>,
}

/// The items of a list, or of a typed value such as `IFCARCINDEX((1,2,3))`.
pub fn items(value: &[u8]) -> impl Iterator<Item = &[u8]> {
    let list = value.iter().position(|&byte| byte == b'(').map(|open| &value[open..]);
    list.and_then(StepListItems::of_list).into_iter().flatten()
}

pub fn numbers(value: &[u8]) -> Option<Vec<f64>> {
    items(value).map(|item| parse_step_real(item).filter(|x| x.abs() < 1e12)).collect()
}

impl<'a> Entity<'a> {
    /// Its keyword in upper case, without `IFC`.
    pub fn kind(&self) -> String {
        let keyword = StepRecord::parse(self.bytes).and_then(|record| record.keyword());
        keyword.and_then(|word| word.get(3..)).unwrap_or_default().to_ascii_uppercase()
    }

    pub fn raw(&self, index: usize) -> &'a [u8] {
        StepRecord::parse(self.bytes).and_then(|record| record.attr(index)).unwrap_or(b"$")
    }

    pub fn follow(&self, reference: &[u8]) -> Option<Self> {
        self.file.entity(parse_ref(reference)?)
    }

    pub fn get(&self, index: usize) -> Option<Self> {
        self.follow(self.raw(index))
    }

    pub fn ids(&self, index: usize) -> impl Iterator<Item = u32> + use<'a> {
        items(self.raw(index)).filter_map(parse_ref)
    }

    /// `None` if any of them is missing.
    pub fn list(&self, index: usize) -> Option<Vec<Self>> {
        items(self.raw(index)).map(|item| self.follow(item)).collect()
    }

    pub fn number(&self, index: usize) -> Option<f64> {
        parse_step_real(self.raw(index)).filter(|x| x.abs() < 1e12)
    }

    pub fn text(&self, index: usize) -> String {
        let text = StepRecord::parse(self.bytes).and_then(|record| record.string_at(index));
        crate::import::sheet::printable(&text.unwrap_or_default())
    }

    /// Whether an attribute is a choice, such as `.F.`, bare or in a typed value.
    pub fn is(&self, index: usize, choice: &str) -> bool {
        let value = self.raw(index);
        items(value).next().unwrap_or(value).eq_ignore_ascii_case(choice.as_bytes())
    }

    /// The records in a list that may be wrapped in a typed value.
    pub fn nested_list(&self, index: usize) -> impl Iterator<Item = Self> {
        let values = items(self.raw(index));
        values.flat_map(|value| items(value).chain([value])).filter_map(|item| self.follow(item))
    }

    /// The number of every record that it refers to. `None` stands for one that is malformed.
    pub fn references(&self) -> impl Iterator<Item = Option<u32>> + use<'a> {
        let outside_text = self.bytes.split(|&byte| byte == b'\'').step_by(2);
        let after_signs = outside_text.flat_map(|part| part.split(|&byte| byte == b'#').skip(1));
        // The first is the record's own number.
        after_signs.skip(1).map(|rest| {
            let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
            str::from_utf8(&rest[..digits]).ok()?.parse().ok()
        })
    }
}

/// Whether a class is a rolled or hollow section.
pub fn is_steel_profile(kind: &str) -> bool {
    kind.ends_with("SHAPEPROFILEDEF") || kind.ends_with("HOLLOWPROFILEDEF")
}

/// What a record comes to, with everything that it refers to.
#[derive(Clone, Copy)]
pub struct Extent {
    /// Counting each record as often as it is referred to.
    pub bytes: usize,
    pub has_steel_profile: bool,
    /// It has an extrusion, a sweep or a cut, and not only faces.
    pub has_operations: bool,
    /// Its largest coordinate, in the file's unit.
    pub farthest: f64,
}

/// Measures records before the geometry library is given them, and remembers the results.
#[derive(Default)]
pub struct Survey(HashMap<u32, Option<Extent>>);

impl Survey {
    /// How deeply records may refer to others. Each cut of a solid adds a level.
    const MOST_DEPTH: usize = 500;

    /// `None` if a record that it needs is missing, or if the references form a cycle.
    pub fn of(&mut self, entity: Entity) -> Option<Extent> {
        self.walk(entity.file, entity.id, 0)
    }

    fn walk<'a>(&mut self, file: &'a Step<'a>, id: u32, depth: usize) -> Option<Extent> {
        if let Some(&known) = self.0.get(&id) {
            return known;
        }
        let entity = file.entity(id).filter(|_| depth < Self::MOST_DEPTH)?;
        // Until its walk ends it counts as broken, which is what a cycle will find.
        self.0.insert(id, None);
        let kind = entity.kind();
        let mut extent = Extent {
            bytes: entity.bytes.len(),
            has_steel_profile: is_steel_profile(&kind),
            has_operations: kind.contains("SOLID") || kind.starts_with("BOOLEAN"),
            farthest: 0.0,
        };
        if kind.starts_with("CARTESIANPOINT") {
            each_coordinate(entity.bytes, |_, number| {
                extent.farthest = extent.farthest.max(number.map_or(0.0, |it| it.1.abs()));
            });
        }
        // A context is no part of the shape.
        for reference in entity.references().filter(|_| !kind.ends_with("CONTEXT")) {
            let inner = self.walk(file, reference?, depth + 1)?;
            extent.bytes = extent.bytes.saturating_add(inner.bytes);
            extent.has_steel_profile |= inner.has_steel_profile;
            extent.has_operations |= inner.has_operations;
            extent.farthest = extent.farthest.max(inner.farthest);
        }
        self.0.insert(id, Some(extent));
        Some(extent)
    }
}
