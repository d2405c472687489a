//! A list of sets that pays for them in the budget of memory.

use super::polygon::Polygon;
use crate::budget::{Budget, Charge};
use crate::diagnostic::Result;
use dashu_int::IBig;

pub struct Sets {
    polygons: Vec<Polygon>,
    charge: Charge,
}

impl Sets {
    pub fn new(polygons: impl Iterator<Item = Polygon>, budget: &Budget) -> Result<Sets> {
        let mut sets = Sets { polygons: Vec::new(), charge: budget.empty_charge() };
        sets.charge.reserve(&mut sets.polygons, polygons.size_hint().0)?;
        for polygon in polygons {
            sets.push(polygon)?;
        }
        Ok(sets)
    }

    pub fn push(&mut self, polygon: Polygon) -> Result<()> {
        self.charge.add(polygon.bytes())?;
        self.charge.push(&mut self.polygons, polygon)
    }

    pub fn replace(&mut self, index: usize, polygon: Polygon) -> Result<()> {
        self.charge.add(polygon.bytes())?;
        self.charge.give_back(std::mem::replace(&mut self.polygons[index], polygon).bytes());
        Ok(())
    }

    /// Pays for what [`Sets::scale`] may add. That cannot fail, so all sets always have the same units.
    pub fn room_to_scale(&self, factors: &[IBig; 2]) -> Result<Charge> {
        let growth = |polygon: &Polygon| polygon.scaled(factors).bytes().saturating_sub(polygon.bytes());
        self.charge.budget().charge(self.polygons.iter().map(growth).sum())
    }

    /// Makes each unit of an axis into so many.
    pub fn scale(&mut self, factors: &[IBig; 2], room: Charge) {
        for polygon in &mut self.polygons {
            *polygon = polygon.scaled(factors);
        }
        let bytes = room.bytes();
        drop(room);
        self.charge.add(bytes).expect("these bytes were just given back");
    }
}

impl std::ops::Deref for Sets {
    type Target = Vec<Polygon>;

    fn deref(&self) -> &Vec<Polygon> {
        &self.polygons
    }
}
