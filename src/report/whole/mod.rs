//! A plan for whole parts, in tables and in words.

mod details;
mod money;
mod operator;
mod summary;

pub use details::{alike, describe, operations, tabs, tools, work_name};
pub use money::{costs, quotes, saving, standing};
pub use operator::{instructions, operator_warnings, warnings};
pub use summary::{heading, left, not_made, overview, stock_and_material, tool_name};
