//! Several parts planned as one, so that they share a set of tools.

use std::sync::Arc;

use super::{Part, Pocket};
use crate::{
    error::{Error, Result},
    geometry::{Point, Region, Shape},
};

const MOST_QUANTITY: u32 = 1_000_000;
/// Between parts that are laid side by side, in millimetres.
const SPACING: f64 = 20.0;

/// One of the parts of a batch.
#[derive(Debug, Clone, PartialEq)]
pub struct Member {
    pub name: String,
    pub quantity: u32,
    /// How far it was moved from its own X and Y to lie beside the others.
    pub offset: Point,
}

impl Part {
    /// The parts side by side, with each pocket named `part/pocket`.
    pub fn combine(mut parts: Vec<Self>) -> Result<Self> {
        if parts.len() == 1 {
            return Ok(parts.remove(0));
        }
        let name = parts.iter().map(|part| part.name.as_str()).collect::<Vec<_>>().join(" + ");
        let mut all =
            Self { name, pockets: Vec::new(), members: Vec::new(), stock: Arc::default(), warnings: Vec::new() };
        let (mut stock, mut corner) = (Shape::default(), Point::ZERO);
        for part in parts {
            let is_taken = all.members.iter().any(|member| member.name == part.name);
            let name = if is_taken { format!("{} {}", part.name, all.members.len() + 1) } else { part.name.clone() };
            let offset = corner - part.bounds().min;
            corner.x += part.bounds().size().x + SPACING;
            let (first, moved_stock) = (all.pockets.len(), part.stock.translated(offset));
            for pocket in &part.pockets {
                let (region, parent) =
                    (moved(&pocket.region, offset, &moved_stock)?, pocket.parent.map(|parent| first + parent));
                all.pockets.push(Pocket {
                    name: format!("{name}/{}", pocket.name),
                    region,
                    parent,
                    member: all.members.len(),
                    ..pocket.clone()
                });
            }
            stock.rings.extend(moved_stock.rings);
            all.warnings.extend(part.warnings.iter().map(|warning| format!("{name}: {warning}")));
            all.members.push(Member { name, quantity: part.members[0].quantity, offset });
        }
        Ok(Self { stock: Arc::new(stock), ..all })
    }

    pub fn members(&self) -> &[Member] {
        &self.members
    }

    pub fn set_quantity(&mut self, member: usize, quantity: u32) -> Result<()> {
        if !(1..=MOST_QUANTITY).contains(&quantity) {
            return Err(Error::new(format!("the quantity is {quantity}")).fix(format!("Give 1 to {MOST_QUANTITY}")));
        }
        self.members[member].quantity = quantity;
        Ok(())
    }

    /// Restores a batch that was written as one part, from each pocket's member. Offsets are taken as given.
    pub fn set_members(&mut self, members: Vec<Member>, of_pockets: &[usize]) -> Result<()> {
        self.members = members;
        (0..self.members.len()).try_for_each(|member| self.set_quantity(member, self.members[member].quantity))?;
        self.pockets.iter_mut().zip(of_pockets).for_each(|(pocket, &member)| pocket.member = member);
        for pocket in
            (0..self.pockets.len()).filter(|&pocket| self.pockets[pocket].region.has_open_edge()).collect::<Vec<_>>()
        {
            let stock = self.stock_of(self.pockets[pocket].member);
            self.pockets[pocket].region = moved(&self.pockets[pocket].region, Point::ZERO, &stock)?;
        }
        Ok(())
    }

    pub fn stock_of(&self, member: usize) -> Shape {
        let is_own = |ring: &&crate::geometry::Ring| {
            self.members.len() == 1
                || self
                    .pockets
                    .iter()
                    .any(|pocket| pocket.member == member && pocket.region.bounds().overlaps(ring.bounds()))
        };
        Shape { rings: self.stock.rings.iter().filter(is_own).cloned().collect() }
    }

    /// How many times the batch cuts this pocket.
    pub fn quantity_of(&self, pocket: usize) -> f64 {
        self.members[self.pockets[pocket].member].quantity.into()
    }

    pub fn total_quantity(&self) -> f64 {
        self.members.iter().map(|member| f64::from(member.quantity)).sum()
    }
}

fn moved(region: &Region, by: Point, stock: &Shape) -> Result<Arc<Region>> {
    let rings = region.shape().translated(by).rings;
    let region = Region::new(&rings[0], &rings[1..])?;
    Ok(Arc::new(if region.has_open_edge() { region.in_stock(stock) } else { region }))
}
