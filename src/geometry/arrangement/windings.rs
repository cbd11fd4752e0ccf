//! Which rings lie round each face.

use std::collections::VecDeque;

use super::{
    faces::{Arrangement, OUTSIDE, Side},
    split::too_much,
};
use crate::{
    error::{Error, Result},
    geometry::position,
};

const MAX_STACKED: usize = 2_000;
/// Summed over the faces.
const MAX_WINDINGS: usize = 5_000_000;

/// A source, and how many times it runs anticlockwise round a face. That is never 0.
pub type Winding = (usize, i32);

impl Arrangement {
    /// For each face. The edges of each source must make closed rings.
    pub fn windings(&self) -> Result<Vec<Vec<Winding>>> {
        let mut windings: Vec<Option<Vec<Winding>>> = vec![None; self.faces.len()];
        windings[OUTSIDE] = Some(Vec::new());
        let mut checksums = vec![0_u64; self.faces.len()];
        let mut total = 0;
        let mut waiting = VecDeque::from([OUTSIDE]);
        while let Some(face) = waiting.pop_front() {
            for entered in self.faces[face].sides().map(Side::twin) {
                let beyond = self.face_of(entered);
                let place = || format!("near {}", position(self.edge(entered).middle()));
                let checksum = self.sources(entered).fold(checksums[face], with_winding);
                if windings[beyond].is_some() {
                    // Every way to a face must give the same answer, or rounding has tangled it.
                    if checksum != checksums[beyond] {
                        return Err(tangled().at(place()));
                    }
                    continue;
                }
                let mut inner = windings[face].clone().unwrap_or_default();
                inner.extend(self.sources(entered));
                let inner = summed(inner);
                total += inner.len();
                if inner.len() > MAX_STACKED || total > MAX_WINDINGS {
                    let limit = format!(
                        "{MAX_STACKED} contours round one place, or {MAX_WINDINGS} over all faces"
                    );
                    return Err(too_much(limit).at(place()));
                }
                windings[beyond] = Some(inner);
                checksums[beyond] = checksum;
                waiting.push_back(beyond);
            }
        }
        Ok(windings
            .into_iter()
            .map(Option::unwrap_or_default)
            .collect())
    }
}

fn with_winding(checksum: u64, (source, turns): Winding) -> u64 {
    const SCRAMBLER: u64 = 0x9e37_79b9_7f4a_7c15;
    let scrambled = (source as u64 + 1).wrapping_mul(SCRAMBLER);
    let weight = (scrambled ^ (scrambled >> 29)).wrapping_mul(SCRAMBLER);
    checksum.wrapping_add(weight.wrapping_mul(i64::from(turns) as u64))
}

fn summed(mut windings: Vec<Winding>) -> Vec<Winding> {
    windings.sort_by_key(|&(source, _)| source);
    windings
        .chunk_by(|a, b| a.0 == b.0)
        .map(|own| (own[0].0, own.iter().map(|(_, turns)| turns).sum()))
        .filter(|&(_, turns)| turns != 0)
        .collect()
}

fn tangled() -> Error {
    Error::new("its lines lie too close together to tell inside from outside")
        .fix("Redraw them there, or leave their layer out (--layers)")
}
