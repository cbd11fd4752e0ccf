//! Which pocket lies in the floor of which, and which claim the same stock.

use std::collections::HashMap;

use super::feature::{Feature, FeatureDraft, SAME_LEVEL, pocket_named};
use crate::{
    error::{Error, Result},
    geometry::{BoxIndex, Region, polygon::Cover},
    text,
};

/// The pockets with their parents and tops, and what had to be assumed.
pub fn resolve(drafts: Vec<FeatureDraft>) -> Result<(Vec<Feature>, Vec<String>)> {
    let index = BoxIndex::new(drafts.iter().map(|draft| draft.region.bounds()).collect());
    let by_name: HashMap<&str, usize> = drafts
        .iter()
        .enumerate()
        .map(|(i, draft)| (draft.name.as_str(), i))
        .collect();
    let mut pockets = Vec::with_capacity(drafts.len());
    let (mut lowered, mut floating) = (Vec::new(), Vec::new());
    for draft in &drafts {
        let parent = match &draft.parent {
            Some(name) => Some(
                named_parent(draft, name, &drafts, &by_name)
                    .map_err(|error| error.at(pocket_named(&draft.name)))?,
            ),
            None => found_parent(draft, &drafts, &index),
        };
        let top = parent
            .map(|parent| drafts[parent].depth)
            .or(draft.top)
            .unwrap_or(0.0);
        match parent {
            Some(parent) if draft.parent.is_none() && draft.top.is_none() => {
                lowered.push(format!("{} in {}", draft.name, drafts[parent].name));
            }
            None if top > SAME_LEVEL => floating.push(&draft.name),
            _ => {}
        }
        let FeatureDraft {
            name,
            kind,
            ends,
            region,
            depth,
            weight,
            selected,
            note,
            ..
        } = draft.clone();
        pockets.push(Feature {
            name,
            kind,
            ends,
            region,
            top,
            depth,
            weight,
            parent,
            selected,
            note,
        });
    }
    let clashes = clashes(&pockets, &index);
    let warnings = text::findings([
        (
            "Taken to start at the floor of the pocket around them",
            text::listed(lowered),
        ),
        (
            "These start below the top of the stock and lie in no pocket, so the stock above must be gone already",
            text::listed(floating),
        ),
        (
            "These overlap, so the stock that they share is counted twice",
            text::listed(clashes),
        ),
    ]);
    Ok((pockets, warnings))
}

fn named_parent(
    draft: &FeatureDraft,
    name: &str,
    drafts: &[FeatureDraft],
    by_name: &HashMap<&str, usize>,
) -> Result<usize> {
    let &parent = by_name.get(name).ok_or_else(|| {
        Error::new(format!("its parent \"{name}\" is not in the part")).fix(text::suggestion(
            name,
            drafts.iter().map(|other| other.name.as_str()),
        ))
    })?;
    let floor = drafts[parent].depth;
    if draft.depth <= floor {
        Err(Error::new(format!(
            "its depth, {} mm, is not below the floor of its parent \"{name}\", {floor} mm",
            draft.depth
        ))
        .fix("Measure each depth from the top of the stock"))
    } else if draft
        .top
        .is_some_and(|top| (top - floor).abs() > SAME_LEVEL)
    {
        Err(Error::new(format!(
            "its top is not the floor of its parent \"{name}\", {floor} mm"
        ))
        .fix("Leave \"top\" out"))
    } else if !lies_within(&draft.region, &drafts[parent].region) {
        Err(
            Error::new(format!("it is not wholly inside its parent \"{name}\""))
                .fix("Move it, or leave \"parent\" out"),
        )
    } else {
        Ok(parent)
    }
}

/// The deepest pocket whose floor holds this one.
fn found_parent(draft: &FeatureDraft, drafts: &[FeatureDraft], index: &BoxIndex) -> Option<usize> {
    let mut above = index.overlapping(draft.region.bounds());
    above.retain(|&other| {
        let floor = drafts[other].depth;
        floor < draft.depth - SAME_LEVEL
            && draft
                .top
                .is_none_or(|top| (top - floor).abs() <= SAME_LEVEL)
    });
    above.sort_by(|&a, &b| drafts[b].depth.total_cmp(&drafts[a].depth));
    above
        .into_iter()
        .find(|&other| lies_within(&draft.region, &drafts[other].region))
}

fn clashes(pockets: &[Feature], index: &BoxIndex) -> Vec<String> {
    const ENOUGH_TO_WARN: usize = 100;
    let pairs = (0..pockets.len()).flat_map(|a| {
        let later = index
            .overlapping(pockets[a].region.bounds())
            .into_iter()
            .filter(move |&b| b > a);
        later.map(move |b| (&pockets[a], &pockets[b]))
    });
    pairs
        .filter(|(a, b)| a.depth.min(b.depth) - a.top.max(b.top) > SAME_LEVEL)
        .filter(|(a, b)| {
            !Cover::of(a.region.shape())
                .intersect(Cover::of(b.region.shape()))
                .is_sliver()
        })
        .take(ENOUGH_TO_WARN)
        .map(|(a, b)| format!("{} with {}", a.name, b.name))
        .collect()
}

fn lies_within(inner: &Region, outer: &Region) -> bool {
    outer.bounds().grown(0.1).encloses(inner.bounds())
        && Cover::of(inner.shape())
            .minus(Cover::of(outer.shape()))
            .is_sliver()
}
