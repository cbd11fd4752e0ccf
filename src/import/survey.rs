//! How a drawing or a solid was read.

use std::{path::Path, sync::Arc};

use super::{
    drawing::{LayerUse, Review},
    options::ReadOptions,
    solid::{BodySurvey, Recognition},
};
use crate::{
    domain::Source,
    geometry::{Bounds, Point, edges_of},
    text,
    units::Unit,
};

/// It is there even when the reading gave no part, so that it can be changed.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Survey {
    pub is_solid: bool,
    pub bodies: Vec<BodySurvey>,
    /// The size and the unit taken, in words.
    pub scale: String,
    pub layers: Vec<LayerUse>,
    pub review: Arc<Review>,
    pub guesses: Vec<Guess>,
    pub fingerprint: String,
    /// The file, so that it can be read again as it was.
    pub contents: Arc<[u8]>,
}

impl Survey {
    /// What to keep with a job that was read from this file with these options.
    pub fn source(&self, path: &Path, options: &ReadOptions) -> Source {
        Source {
            file: path.canonicalize().unwrap_or_else(|_| path.to_owned()),
            fingerprint: self.fingerprint.clone(),
            choices: options.flags(),
            contents: Some(Arc::clone(&self.contents)),
        }
    }

    /// The box round what is read or, failing that, round what is left out.
    pub fn extent(&self) -> Bounds {
        let lines = |are_read: bool| {
            let lines = self
                .review
                .lines
                .iter()
                .filter(move |(layer, _)| self.layers[*layer].left_out.is_none() == are_read);
            lines
                .flat_map(|(_, path)| edges_of(path))
                .map(|edge| edge.bounds())
        };
        let read: Bounds = self
            .review
            .faces
            .iter()
            .map(|face| face.bounds)
            .chain(lines(true))
            .collect();
        let boxes = [read, lines(false).collect()];
        boxes
            .into_iter()
            .find(|&bounds| bounds != Bounds::EMPTY)
            .unwrap_or(Bounds::around(Point::ZERO, 1.0))
    }

    /// The bodies that were read, each with its number.
    pub fn recognitions(&self) -> impl Iterator<Item = (usize, &Recognition)> {
        (1..)
            .zip(&self.bodies)
            .filter_map(|(number, body)| Some((number, body.recognition.as_ref()?)))
    }

    /// Whether the outline of some body was found.
    pub fn is_recognised(&self) -> bool {
        self.recognitions()
            .any(|(_, found)| !found.outline.rings.is_empty())
    }

    /// What was guessed, as a sentence.
    pub fn describe_guesses(&self, unit: Unit) -> Option<String> {
        let guesses = self.guesses.iter().map(|guess| guess.describe(unit));
        (!self.guesses.is_empty()).then(|| format!("Guessed: {}.", text::listed(guesses)))
    }
}

/// Something that decides the plan, and that neither the file nor the user has settled.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Guess {
    Unit,
    Depth(f64),
    Outline,
    /// This many are marked.
    Places(usize),
}

impl Guess {
    fn describe(self, unit: Unit) -> String {
        match self {
            Self::Unit => "the unit".into(),
            Self::Depth(depth) => format!("a depth of {}", unit.length(depth)),
            Self::Outline => "which outline is the part".into(),
            Self::Places(count) => format!("what is meant in {}", text::counted(count, "place")),
        }
    }
}

/// Tells a file again under any name. It is stored, so it is FNV-1a, which no release of Rust
/// changes.
pub fn fingerprint(bytes: &[u8]) -> String {
    let hash = bytes.iter().fold(0xcbf2_9ce4_8422_2325_u64, |hash, &byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    });
    format!("{hash:016x}")
}
