//! What a user says that a layer or a face of a drawing is.

use std::fmt;

use crate::{
    error::{Error, Result},
    geometry::Point,
    text,
    units::{self, Unit},
};

/// The role that leaves it to the drawing.
pub const AUTO: &str = "auto";

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
pub enum Role {
    /// What parts are cut from. It stays.
    Sheet,
    Part,
    Pocket,
    /// Stock that stays inside a pocket.
    Island,
    Through,
    /// Round, and left to a drill.
    Hole,
    /// As if it were not drawn.
    #[value(alias = "ignore", alias = "off")]
    Ignored,
}

impl Role {
    pub fn is_cut(self) -> bool {
        matches!(self, Self::Pocket | Self::Through | Self::Hole)
    }

    pub fn is_stock(self) -> bool {
        matches!(self, Self::Sheet | Self::Part)
    }
}

#[derive(Debug, Clone, PartialEq)]
pub enum Subject {
    /// A name or a pattern.
    Layer(String),
    /// The smallest outline round this point.
    Face(Point),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Choice {
    pub subject: Subject,
    pub role: Option<Role>,
    pub depth: Option<f64>,
}

impl Choice {
    /// Takes `LAYER=island`, `@30,20=pocket:4` or `LAYER=auto:4`.
    pub fn parse(typed: &str, unit: Unit) -> Result<Self> {
        let Some((subject, what)) = typed.rsplit_once('=') else {
            return Err(Error::new(format!("\"{}\" has no =", text::cut(typed, 40)))
                .fix("Write it like LAYER=island, or @30,20=pocket:4 for the face at a place"));
        };
        let subject = match subject.trim().strip_prefix('@') {
            Some(place) if place.contains(',') => Subject::Face(parse_place(place, unit)?),
            _ => Subject::Layer(subject.to_owned()),
        };
        let (role, depth) = what.split_once(':').unwrap_or((what, ""));
        Self::new(subject, role, depth, unit)
    }

    /// From a role and a depth as they are typed. The depth may be empty.
    pub fn new(subject: Subject, role: &str, depth: &str, unit: Unit) -> Result<Self> {
        let role: Option<Role> = match role.trim() {
            auto if auto.eq_ignore_ascii_case(AUTO) => None,
            role => Some(units::parse_choice(role)?),
        };
        let depth = match depth.trim() {
            "" => None,
            depth => Some(parse_depth(depth, unit)?),
        };
        if let Some(role) = role.filter(|role| !role.is_cut() && depth.is_some()) {
            return Err(Error::new(format!(
                "the role \"{}\" is not cut, so it has no depth",
                text::name_of(&role)
            ))
            .fix("Leave the depth out, or make it a pocket of that depth"));
        }
        Ok(Self {
            subject,
            role,
            depth,
        })
    }
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Layer(name) => f.write_str(name),
            Self::Face(at) => write!(f, "@{}", place_text(*at)),
        }
    }
}

impl fmt::Display for Choice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}=", self.subject)?;
        f.write_str(&self.role.map_or(AUTO.into(), |role| text::name_of(&role)))?;
        match self.depth {
            Some(depth) => write!(f, ":{}", text::trimmed(depth, 6)),
            None => Ok(()),
        }
    }
}

pub fn parse_depth(typed: &str, unit: Unit) -> Result<f64> {
    let depth = units::parse_length(typed, unit)?;
    if depth <= 0.0 {
        return Err(Error::new(format!("the depth is {}", unit.length(depth)))
            .fix("Give it as a positive distance down from the top of the stock"));
    }
    Ok(depth)
}

pub fn parse_place(typed: &str, unit: Unit) -> Result<Point> {
    units::parse_place(typed, unit).map(Point::from)
}

pub fn place_text(at: Point) -> String {
    format!("{},{}", text::trimmed(at.x, 3), text::trimmed(at.y, 3))
}
