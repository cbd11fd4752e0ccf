//! A generation's chromosomes: both segments, the share of the roulette, and where each came from.

use ratatui::layout::Rect;

use super::canvas::{Canvas, beyond, row};
use crate::plan::Problem;
use crate::search::genetic::{Generation, Member, Origin};
use crate::search::{self, Chromosome};
use crate::text;
use crate::tui::app::{App, Pane};
use crate::tui::mouse::Target;
use crate::tui::run::Chosen;

const BAR: usize = 5;

pub fn draw(canvas: &mut Canvas, area: Rect, problem: &Problem, generation: &Generation) {
    let (app, space, members) = (canvas.app, &problem.space, &generation.members);
    let selected = if let Chosen::Member(rank) = app.run.chosen { Some(rank) } else { None };
    let body = beyond(area, 0, 1);
    let window = app.population.window_at(selected.unwrap_or(0), members.len(), body.height.into());
    let genes_width = window
        .clone()
        .map(|rank| text::width(&genes(problem, &members[rank].chromosome)))
        .max()
        .unwrap_or(0)
        .clamp(10, 40);
    let bits_width = Some(space.performance.len() + space.key.len() + 2)
        .filter(|bits| bits + genes_width + 46 <= area.width.into())
        .unwrap_or(0);
    let columns = |rank: &str, bits: &str, genes: &str, gap: &str, share: &str, origin: &str| {
        format!(
            "{rank:>3} {}{} {gap:>7}  {share:<12}{origin}",
            text::padded(bits, bits_width, false),
            text::padded(genes, genes_width, false)
        )
    };
    canvas.text(area, 0, &columns("no.", "bits", "perf | key", "gap", "roulette", "from"), app.theme.dim);
    let optimum = problem.optimum().map_or(0.0, |best| best.objective);
    for (line, rank) in window.enumerate() {
        let Member { chromosome, combination, roulette_share, origin } = &members[rank];
        let bits = |choices: &[usize], set: &[usize]| {
            choices.iter().map(|gene| if set.contains(gene) { '1' } else { '0' }).collect::<String>()
        };
        let bits =
            format!("{}|{}", bits(&space.performance, &chromosome.performance), bits(&space.key, &chromosome.key));
        let bar = "■".repeat((roulette_share / members[0].roulette_share * BAR as f64).round() as usize);
        let from = match origin {
            Origin::Random => "random".into(),
            Origin::Kept => "kept best".into(),
            Origin::Bred { parents: [first, second], crossed, mutations } => {
                let parents = if *crossed {
                    format!("{} × {}", first + 1, second + 1)
                } else {
                    format!("copy of {}", first + 1)
                };
                parents + if mutations.is_empty() { "" } else { ", mutated" }
            }
        };
        let share = format!("{:>5} {bar}", text::percent(*roulette_share));
        let words = columns(
            &(rank + 1).to_string(),
            &bits,
            &genes(problem, chromosome),
            &text::gap(combination.objective, optimum),
            &share,
            &from,
        );
        canvas.text(body, line, &words, if selected == Some(rank) { app.theme.text.bold() } else { app.theme.text });
        canvas.target(row(body, line), Target::Row(Pane::Progress, rank));
        if selected == Some(rank) && app.focus == Pane::Progress {
            canvas.highlight(row(body, line));
        }
    }
}

/// A blank, which only the shop model has, is a dash.
fn gene(problem: &Problem, gene: usize) -> &str {
    if search::is_tool(gene) { &problem.job.tools[gene].id } else { "-" }
}

fn genes(problem: &Problem, chromosome: &Chromosome) -> String {
    let segment = |genes: &[usize]| genes.iter().map(|&each| gene(problem, each)).collect::<Vec<_>>().join(" ");
    format!("{} | {}", segment(&chromosome.performance), segment(&chromosome.key))
}

/// How the chromosome on show came about.
pub fn ancestry(app: &App) -> Option<String> {
    let (problem, generation, Chosen::Member(rank)) =
        (app.run.problem.as_ref()?, app.run.generation()?, &app.run.chosen)
    else {
        return None;
    };
    let parent = |place: usize| {
        format!(
            "no. {} ({})",
            place + 1,
            genes(problem, &app.run.generations[generation.number - 1].members[place].chromosome)
        )
    };
    let how = match &generation.members.get(*rank)?.origin {
        Origin::Random => "was drawn at random".into(),
        Origin::Kept => "is the best of the generation before, kept as it was".into(),
        Origin::Bred { parents: [first, second], crossed, mutations } => {
            let source = if *crossed {
                format!("crossed from {} and {}", parent(*first), parent(*second))
            } else {
                format!("copied from {}", parent(*first))
            };
            let mutated = mutations
                .iter()
                .map(|&(old, new)| format!(", then {} became {}", gene(problem, old), gene(problem, new)));
            format!("was {source} of generation {}{}", generation.number - 1, mutated.collect::<String>())
        }
    };
    Some(format!("No. {} {how}.", rank + 1))
}
