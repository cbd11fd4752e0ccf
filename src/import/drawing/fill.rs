//! Filled areas as a renderer shows them: under a fill rule, and within clipping areas.

use std::rc::Rc;

use crate::{
    error::Result,
    geometry::{Arrangement, Bounds, Edge, Path, Ring, SNAP, Vertex, Winding, contacts, edges_of},
};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum FillRule {
    #[default]
    NonZero,
    EvenOdd,
}

/// The union of some shapes, each of which is its rings under a rule.
#[derive(Debug, Default)]
pub struct Area {
    shapes: Vec<(Vec<Ring>, FillRule)>,
}

impl Area {
    pub fn of(paths: &[Path], rule: FillRule) -> Self {
        let mut area = Self::default();
        area.add(paths, rule);
        area
    }

    /// Each path closes by itself.
    pub fn add(&mut self, paths: &[Path], rule: FillRule) {
        let ring = |path: &Path| {
            let mut ring = Ring {
                vertices: path.clone(),
            };
            if let Some(last) = ring.vertices.last_mut() {
                last.bulge = 0.0;
            }
            ring.cleaned()
        };
        self.shapes.push((paths.iter().map(ring).collect(), rule));
    }

    pub fn edge_count(&self) -> usize {
        self.rings().map(|ring| ring.vertices.len()).sum()
    }

    fn rings(&self) -> impl Iterator<Item = &Ring> {
        self.shapes.iter().flat_map(|(rings, _)| rings)
    }

    /// Whether it is a rectangle round this box, as most clipping areas are.
    pub fn plainly_holds(&self, bounds: Bounds) -> bool {
        match self.rings().collect::<Vec<&Ring>>()[..] {
            [only] => {
                super::frames::is_upright_rectangle(only)
                    && only.bounds().grown(SNAP).encloses(bounds)
            }
            _ => false,
        }
    }

    /// Closed paths round what shows of it within all of the clips.
    pub fn boundary(&self, clips: &[Rc<Self>]) -> Result<Vec<Path>> {
        let own: Vec<&Ring> = self.rings().collect();
        if let [only] = own[..]
            && clips.is_empty()
            && contacts(&own).next().is_none()
        {
            return Ok(vec![only.to_path()]);
        }
        let areas: Vec<&Self> = clips.iter().map(Rc::as_ref).chain([self]).collect();
        let arrangement = Arrangement::new(numbered_edges(&areas))?;
        let shows: Vec<bool> = arrangement
            .windings()?
            .iter()
            .map(|windings| is_in_all(&areas, windings))
            .collect();
        let faces: Vec<usize> = (0..shows.len()).filter(|&face| shows[face]).collect();
        let rings =
            arrangement.rings_apart(&arrangement.boundary(&faces, |face| shows[face]), |_| false);
        Ok(rings.iter().map(Ring::to_path).collect())
    }

    /// What shows of some lines within all of the clips.
    pub fn clip_lines(paths: Vec<Path>, clips: &[Rc<Self>]) -> Result<Vec<Path>> {
        if clips.is_empty() {
            return Ok(paths);
        }
        let areas: Vec<&Self> = clips.iter().map(Rc::as_ref).collect();
        let line = areas.iter().map(|area| area.shapes.len()).sum();
        // There and back, the lines change no winding.
        let lines = paths
            .iter()
            .flat_map(edges_of)
            .flat_map(|edge| [(edge, line), (edge.reversed(), line)]);
        let arrangement = Arrangement::new(lines.chain(numbered_edges(&areas)))?;
        let shows: Vec<bool> = arrangement
            .windings()?
            .iter()
            .map(|windings| is_in_all(&areas, windings))
            .collect();
        let (shown, hidden): (Vec<_>, Vec<_>) = arrangement
            .forward_sides()
            .filter(|&side| arrangement.sources(side).any(|(source, _)| source == line))
            .partition(|&side| {
                shows[arrangement.face_of(side)] || shows[arrangement.face_of(side.twin())]
            });
        if hidden.is_empty() {
            return Ok(paths);
        }
        let path = |edge: Edge| {
            vec![
                Vertex::new(edge.start, edge.bulge),
                Vertex::new(edge.end, 0.0),
            ]
        };
        Ok(shown
            .into_iter()
            .map(|side| path(arrangement.edge(side)))
            .collect())
    }
}

/// Each with the number of its shape, counted through all the areas.
fn numbered_edges<'a>(areas: &'a [&Area]) -> impl Iterator<Item = (Edge, usize)> + 'a {
    let shapes = areas.iter().flat_map(|area| &area.shapes).enumerate();
    shapes.flat_map(|(shape, (rings, _))| {
        rings
            .iter()
            .flat_map(Ring::edges)
            .map(move |edge| (edge, shape))
    })
}

fn is_in_all(areas: &[&Area], windings: &[Winding]) -> bool {
    let mut first = 0;
    areas.iter().all(|area| {
        let own = first..first + area.shapes.len();
        first = own.end;
        windings.iter().any(|&(shape, turns)| {
            own.contains(&shape)
                && (area.shapes[shape - own.start].1 == FillRule::NonZero || turns % 2 != 0)
        })
    })
}
