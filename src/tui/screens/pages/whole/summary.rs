//! The three lines over the whole plan: the answer, where it stands, and what is left.

use ratatui::style::Style;

use crate::{
    domain::whole::{Check, Plan},
    report,
    session::{Showing, Whole},
    text,
    tui::{keymap::Action, screens::screen::Context},
};

pub fn lines(context: Context) -> [(String, Style); 3] {
    let (whole, theme) = (&context.state.whole, &context.look.theme);
    let plan = whole
        .shown
        .as_ref()
        .map(|shown| shown.solution.as_ref().map(|solution| &solution.plan));
    let blank = || (String::new(), theme.text);
    match (&whole.searched, plan) {
        (Some(Err(fault)), _) => [
            (
                format!(
                    "No plan. {} changes the stock and the holding, and {} undoes the last change.",
                    context.key(Action::Settings),
                    context.key(Action::Undo)
                ),
                theme.error,
            ),
            (fault.brief(), theme.error),
            blank(),
        ],
        (_, Some(Err(fault))) => [
            (text::sentence(&fault.brief()), theme.error),
            search(whole, context),
            blank(),
        ],
        (_, Some(Ok(plan))) => [
            answer(plan, context),
            search(whole, context),
            remainder(plan, context),
        ],
        (_, None) => [
            ("The whole part is not planned yet.".into(), theme.text),
            blank(),
            blank(),
        ],
    }
}

fn answer(plan: &Plan, context: Context) -> (String, Style) {
    let quote = &plan.quote;
    let words = format!(
        "{} and {} each in a batch of {}; {}, {}.",
        text::duration(quote.minutes_each),
        context.state.notation.money(quote.cost_each),
        text::grouped(quote.quantity, 0),
        text::counted(plan.setups.len(), "setup"),
        text::counted(plan.tools.len(), "tool")
    );
    (words, context.look.theme.text.bold())
}

fn search(whole: &Whole, context: Context) -> (String, Style) {
    let theme = &context.look.theme;
    let Some((searched, shown)) = whole.ready().zip(whole.shown.as_ref()) else {
        return (String::new(), theme.text);
    };
    let (own, best) = (&shown.selection, &searched.optimum);
    let is_best = own.price <= best.price + best.tolerance();
    let standing = match &shown.solution {
        Ok(solution) if is_best => report::whole::standing(&solution.plan),
        _ if own.penalty > best.penalty => "makes less than the best set".into(),
        _ => format!(
            "{} over the best set",
            text::percent(own.price / best.price - 1.0)
        ),
    };
    let words = match (&whole.showing, whole.generation()) {
        (Showing::Generation(_), Some(generation)) => {
            let last = searched.problem.job.settings.genetic.generations;
            format!(
                "Generation {} of {last}: {standing}. {} shows the best.",
                generation.number,
                context.key(Action::Optimum)
            )
        }
        (Showing::Generation(_), None) => "Breeding…".into(),
        (Showing::Tools(_), _) => format!(
            "As saved: {standing}. {} shows the best.",
            context.key(Action::Optimum)
        ),
        (Showing::Optimum, _) => format!(
            "The best set, {standing}. {} steps the GA towards it.",
            context.key(Action::Step)
        ),
    };
    (words, if is_best { theme.good } else { theme.warning })
}

fn remainder(plan: &Plan, context: Context) -> (String, Style) {
    let theme = &context.look.theme;
    match (&plan.check, report::whole::not_made(plan)) {
        (Check::Failed(_), _) => (
            "The toolpaths fail their check, so there are no programs. See Left.".into(),
            theme.error,
        ),
        (_, Some(not_made)) => (not_made, theme.warning),
        (_, None) => (
            format!(
                "{}. All is made.",
                report::whole::stock_and_material(plan, &context.state.notation)
            ),
            theme.text,
        ),
    }
}
