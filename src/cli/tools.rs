//! `tools`: libraries as they are understood, and the crib's own.

use serde_json::{Value, json};

use super::{Context, args::ToolsCommand, json, output::Answer};
use crate::{
    error::Result,
    import::ToolList,
    job::{STARTER_WARNING, ToolSource},
    report::Table,
    samples::read_tools,
    text,
    tool::Tool,
};

impl Context {
    pub(super) fn tools(&self, command: ToolsCommand) -> Result<Answer> {
        match command {
            ToolsCommand::Show { file: Some(file), units } => Ok(self.show_tools(read_tools(&file, units.tool_units)?)),
            ToolsCommand::Show { file: None, .. } => {
                let (library, source) = self.crib.library()?;
                let warnings = (source == ToolSource::Starter).then(|| STARTER_WARNING.into()).into_iter().collect();
                Ok(self.show_tools(ToolList { library, skipped: Vec::new(), warnings }))
            }
            ToolsCommand::Import { file, units } => {
                let list = read_tools(&file, units.tool_units)?;
                let tally = self.crib.add_tools(
                    &list.library,
                    &file.file_stem().unwrap_or_default().to_string_lossy(),
                    self.existing,
                )?;
                let tables = [Table::new("Imported", &[], []).note(tally.summary()), skipped_table(&list)];
                let json = json::joined(json!(tally), json!({"skipped": list.skipped}));
                Ok(Answer::tables(&tables, json).warning([list.warnings, tally.warnings()].concat()))
            }
            ToolsCommand::Remove { id } => {
                self.crib.remove::<Tool>(&id)?;
                Ok(Answer::said(
                    &format!("Removed {id}. `millpick tools restore` undoes that."),
                    json!({"removed": id}),
                ))
            }
            ToolsCommand::Restore { id } => self
                .crib
                .restore::<Tool>(&id)
                .map(|()| Answer::said(&format!("Restored {id}."), json!({"restored": id}))),
        }
    }

    fn show_tools(&self, list: ToolList) -> Answer {
        let title =
            format!("{}, in {}", text::counted(list.library.len(), "flat end mill"), self.config.notation.unit.name());
        let tables = [self.config.notation.library_table(&title, list.library.iter()), skipped_table(&list)];
        let json = json!({"tools": list.library.iter().map(json::tool).collect::<Value>(), "skipped": list.skipped});
        Answer::tables(&tables, json).warning(list.warnings)
    }
}

fn skipped_table(list: &ToolList) -> Table {
    Table::new(
        "Skipped",
        &["name", "reason"],
        list.skipped.iter().map(|each| vec![each.name.clone(), each.reason.clone()]),
    )
}
