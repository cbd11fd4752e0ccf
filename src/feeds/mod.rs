//! Sets the feed of each move by the stock that the tool really meets there.
//!
//! `descents` slows a tool that comes down on stock. `schedule` then follows each path through the
//! stock of `swept`, and gives each stretch the feed that `load` allows.

mod descents;
mod load;
mod schedule;
mod swept;

use crate::{
    domain::whole::Plan,
    watch::{Cancellable, Watcher},
};

pub fn set(plan: &mut Plan, watcher: &dyn Watcher) -> Cancellable<()> {
    descents::soften(plan, watcher)?;
    schedule::apply(plan, watcher)
}

#[cfg(test)]
mod tests;
