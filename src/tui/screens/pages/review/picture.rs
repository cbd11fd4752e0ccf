//! The faces, filled by role, with the doubts marked on them.

use clap::ValueEnum;

use super::items::Item;
use crate::{
    config::Glyphs,
    document::Drawing,
    geometry::{Shape, edges_of},
    import::{Finding, Review, ReviewedFace, Role},
    text,
    tui::{
        look::Look,
        screens::graphics::{Dots, Ink, Lens},
        widgets::{Canvas, Span},
    },
};

/// The ink of a role's outline, and of its inside. What is ignored hides nothing.
fn inks(role: Role) -> (Ink, Option<Ink>) {
    match role {
        Role::Sheet => (Ink::Faint, Some(Ink::Blank)),
        Role::Part => (Ink::Wall, Some(Ink::Blank)),
        Role::Pocket => (Ink::Speck(0), Some(Ink::Bulk)),
        Role::Island => (Ink::Wall, Some(Ink::Left)),
        Role::Through => (Ink::Speck(1), Some(Ink::Cut(1))),
        Role::Hole => (Ink::Speck(2), Some(Ink::Cut(2))),
        Role::Ignored => (Ink::Faint, None),
    }
}

pub fn cells(
    drawing: &Drawing,
    lens: &Lens,
    glyphs: Glyphs,
    current: Option<Item>,
) -> Vec<(char, Ink)> {
    let review = &drawing.survey.review;
    let visible = lens.bounds();
    let shape = |face: &ReviewedFace| Shape {
        rings: vec![face.outline.clone()],
    };
    let faces = || {
        review
            .faces
            .iter()
            .enumerate()
            .filter(|(_, face)| face.bounds.overlaps(visible))
    };
    let mut dots = Dots::new(lens, glyphs);
    for (_, face) in faces().filter(|(_, face)| lens.is_detailed(face.bounds)) {
        if let (_, Some(inside)) = inks(face.role) {
            dots.fill(&shape(face), inside);
        }
    }
    for (layer, path) in &review.lines {
        let ink = match drawing.survey.layers[*layer].left_out {
            _ if current == Some(Item::Layer(*layer)) => Ink::Chosen,
            Some(_) => Ink::Faint,
            None => Ink::Path,
        };
        for edge in edges_of(path).filter(|edge| edge.bounds().overlaps(visible)) {
            dots.edge(&edge, ink);
        }
    }
    let lit = current.and_then(|item| item.face(drawing));
    let is_lit = |index: usize, face: &ReviewedFace| {
        lit == Some(index) || current == Some(Item::Layer(face.layer))
    };
    for (_, face) in faces() {
        dots.outline(&shape(face), face.bounds, inks(face.role).0);
    }
    for (_, face) in faces().filter(|&(index, face)| is_lit(index, face)) {
        dots.outline(&shape(face), face.bounds, Ink::Chosen);
    }
    dots.cells(glyphs)
}

fn symbol(finding: Finding) -> char {
    if finding.is_fault() { '!' } else { '?' }
}

/// The one under the cursor comes last, so that no other hides it.
pub fn draw_marks(canvas: &mut Canvas, review: &Review, lens: &Lens, current: Option<Item>) {
    let theme = &canvas.look.theme;
    let mut order: Vec<usize> = (0..review.marks.len()).rev().collect();
    order.sort_by_key(|&index| current == Some(Item::Mark(index)));
    for index in order {
        let mark = review.marks[index];
        let Some(at) = lens.cell_at(mark.at) else {
            continue;
        };
        let style = if mark.finding.is_fault() {
            theme.error
        } else {
            theme.warning
        };
        let (symbol, style) = if current == Some(Item::Mark(index)) {
            ('X', style.reversed())
        } else {
            (symbol(mark.finding), style)
        };
        canvas.buffer[at].set_char(symbol).set_style(style.bold());
    }
}

/// Of the roles and marks that the drawing has.
pub fn legend(review: &Review, look: &Look) -> Vec<Span> {
    let mut spans = Vec::new();
    for &role in Role::value_variants()
        .iter()
        .filter(|&&role| review.faces.iter().any(|face| face.role == role))
    {
        let (swatch, ink) = match inks(role) {
            (outline, None | Some(Ink::Blank)) => ('─', outline),
            (_, Some(inside)) => (inside.swatch(look.glyphs), inside),
        };
        spans.push((
            format!(" {swatch} {}", text::name_of(&role)),
            ink.style(&look.theme),
        ));
    }
    for (is_fault, words, style) in [
        (true, " ! fault", look.theme.error),
        (false, " ? doubt", look.theme.warning),
    ] {
        if review
            .marks
            .iter()
            .any(|mark| mark.finding.is_fault() == is_fault)
        {
            spans.push((words.into(), style));
        }
    }
    spans
}
