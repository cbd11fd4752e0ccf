//! Everything that decides a result.

use std::sync::Arc;

use super::{
    batch::Batch, cutting::CuttingData, frame::Placement, library::Library, settings::Settings,
    source::Source, suitability::Unsuited,
};
use crate::error::Result;

/// The parts, the tools on offer and the settings. It is cheap to clone.
#[derive(Debug, Clone)]
pub struct Job {
    pub batch: Arc<Batch>,
    pub tools: Library,
    pub tool_source: ToolSource,
    /// What was assumed or skipped in reading the tools.
    pub tool_warnings: Vec<String>,
    pub settings: Settings,
    /// The drawings and meshes that the parts were read from.
    pub sources: Vec<Source>,
}

/// The workbench asks at every key, so parts that are shared are not compared edge by edge.
impl PartialEq for Job {
    fn eq(&self, other: &Self) -> bool {
        let Self {
            batch,
            tools,
            tool_source,
            tool_warnings,
            settings,
            sources,
        } = self;
        *settings == other.settings
            && *sources == other.sources
            && *tools == other.tools
            && *tool_source == other.tool_source
            && *tool_warnings == other.tool_warnings
            && (Arc::ptr_eq(batch, &other.batch) || *batch == other.batch)
    }
}

impl Job {
    pub fn new(batch: Batch, tools: Library, tool_source: ToolSource, settings: Settings) -> Self {
        Self {
            batch: Arc::new(batch),
            tools,
            tool_source,
            tool_warnings: Vec::new(),
            sources: Vec::new(),
            settings,
        }
    }

    /// Pins and bars stay with the ids that the new library has too.
    pub fn set_tools(&mut self, tools: Library, source: ToolSource, warnings: Vec<String>) {
        for ids in [&mut self.settings.pinned, &mut self.settings.barred] {
            ids.retain(|id| tools.with_id(id).is_some());
        }
        (self.tools, self.tool_source, self.tool_warnings) = (tools, source, warnings);
    }

    /// Until the user says otherwise.
    pub fn usual_placement(&self) -> Placement {
        Placement {
            unit: self.settings.machine.units,
            ..Placement::default()
        }
    }

    /// Why an end mill is not for this job, if it is not.
    pub fn why_unsuited(&self, tool: usize) -> Option<Unsuited> {
        let (tool, settings) = (&self.tools[tool], &self.settings);
        Unsuited::for_job(
            tool,
            &CuttingData::new(tool, &settings.machine, &settings.material),
            settings,
        )
    }

    pub fn is_pinned(&self, tool: usize) -> bool {
        self.settings.pinned.contains(&self.tools[tool].id)
    }

    /// The indices of these tools, in cutting order.
    pub fn find_tools(&self, ids: &[impl AsRef<str>]) -> Result<Vec<usize>> {
        let mut tools = ids
            .iter()
            .map(|id| self.tools.find(id.as_ref().trim()))
            .collect::<Result<Vec<usize>>>()?;
        tools.sort_unstable();
        tools.dedup();
        Ok(tools)
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum ToolSource {
    /// The built-in set that stands in while the crib has no tools.
    Starter,
    Crib,
    File(String),
    /// The crib's tools as they were when a combination was saved.
    Saved,
}

pub const STARTER_WARNING: &str =
    "The crib has no tools yet, so these are the starter set, with made-up lengths and prices.";

impl ToolSource {
    pub fn of_file(path: &std::path::Path) -> Self {
        Self::File(
            path.file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .into_owned(),
        )
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Starter => "starter set",
            Self::Crib => "crib",
            Self::File(name) => name,
            Self::Saved => "as saved",
        }
    }
}
