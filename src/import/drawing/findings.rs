//! Faults and doubts that have a place in the drawing.

use crate::{
    geometry::{Point, position},
    text,
};

/// What could scrap a part comes first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Finding {
    MostlyCut,
    BreaksThrough,
    LooseEnd,
    SelfCrossing,
    Untraced,
    PartOrPocket,
    TakenAsSheet,
    Divided,
    Recess,
    OverEdge,
    OverlappingParts,
    Counterbore,
    Pin,
    ThroughFloor,
    Island,
    LowIsland,
    Protected,
    OffStock,
    NotTheStock,
    SolidSheet,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Mark {
    pub finding: Finding,
    pub at: Point,
}

impl Finding {
    pub fn at(self, at: Point) -> Mark {
        Mark { finding: self, at }
    }

    /// A few words, what was done, and the flag for the other reading.
    fn words(self) -> [&'static str; 3] {
        match self {
            Self::MostlyCut => [
                "most is cut away",
                "Check the roles, since most of a part or much of a sheet is cut away",
                "--outline sheet, or --role",
            ],
            Self::BreaksThrough => [
                "breaks through",
                "Pockets are deeper than the stock is thick",
                "--thickness, or --role",
            ],
            Self::Protected => [
                "kept from cutting",
                "Contours are not cut, since they lie in what must stay",
                "--role @X,Y=pocket",
            ],
            Self::LooseEnd => [
                "open end",
                "Open contours are not cut unless given a role, and an island that is one may be cut away",
                "--close X,Y joins an end",
            ],
            Self::SelfCrossing => [
                "crosses itself",
                "Contours that cross themselves are not cut",
                "--role @X,Y=pocket",
            ],
            Self::Untraced => [
                "not traced",
                "Pockets whose walls could not be traced are left out",
                "--role @X,Y=ignored",
            ],
            Self::PartOrPocket => [
                "pocket or part",
                "Contours with many others in them are cut as pockets with islands, and may be parts with holes",
                "--outline sheet, or --role",
            ],
            Self::TakenAsSheet => [
                "sheet or part",
                "An outline is taken as a sheet with parts on it, which cuts less than a part with pockets",
                "--outline stock",
            ],
            Self::Divided => [
                "divided by lines",
                "Lines divide a part, and none of its faces is cut",
                "--role @X,Y=pocket",
            ],
            Self::Recess => [
                "pocket in a top view",
                "Faces between the lines of a top view are taken as pockets",
                "--role @X,Y=island",
            ],
            Self::OverEdge => [
                "over the edge",
                "Contours over the edge of a part are taken as open pockets",
                "--role @X,Y=part",
            ],
            Self::OverlappingParts => [
                "parts overlap",
                "Outlines that overlap are both taken as parts",
                "--role @X,Y=pocket",
            ],
            Self::Counterbore => [
                "hole or pin",
                "Circles in a pocket are taken as holes in its floor, not as pins",
                "--role @X,Y=island",
            ],
            Self::Pin => [
                "pin or hole",
                "Circles in a pocket are left standing as pins, and may be holes",
                "--role @X,Y=through",
            ],
            Self::ThroughFloor => [
                "depth not known",
                "The thickness is not known, so what goes through a pocket's floor is listed at twice the pocket's depth, and starts switched off",
                "--thickness",
            ],
            Self::Island => [
                "island or opening",
                "Contours in a pocket of another layer or colour are taken as islands",
                "--role @X,Y=through",
            ],
            Self::LowIsland => [
                "low island",
                "Shallow contours in a deeper pocket are taken as islands lower than the rim",
                "--role @X,Y=ignored",
            ],
            Self::OffStock => [
                "off the stock",
                "Contours off the stock are left out",
                "--outline pocket",
            ],
            Self::NotTheStock => [
                "beside the pockets",
                "Outlines that hold no pocket, and are smaller than the pockets beside them, are not the stock, and are left out",
                "--layers",
            ],
            Self::SolidSheet => [
                "solid sheet",
                "Contours round the part are taken as solid sheet, from which it is cut out later",
                "--role @X,Y=ignored",
            ],
        }
    }

    /// Something is wrong with the drawing, and not only open to two readings.
    pub fn is_fault(self) -> bool {
        matches!(self, Self::LooseEnd | Self::SelfCrossing | Self::Untraced)
    }

    pub fn label(self) -> &'static str {
        self.words()[0]
    }

    pub fn explanation(self) -> &'static str {
        self.words()[1]
    }
}

/// A sentence for each finding. The marks are in its order.
pub fn warnings(marks: &[Mark]) -> Vec<String> {
    let sentence = |marks: &[Mark]| {
        let [_, what, flag] = marks[0].finding.words();
        let places = text::listed(marks.iter().map(|mark| position(mark.at)));
        format!("{what}, at {places}. To change that: {flag}.")
    };
    marks
        .chunk_by(|a, b| a.finding == b.finding)
        .map(sentence)
        .collect()
}
