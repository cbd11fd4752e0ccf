//! Reading the job's drawing or solid again, also after the job was saved and opened.

use crate::{
    domain::{Direction, Source},
    error::{Error, Result},
    import::{self, Facing, ReadOptions},
    samples,
    session::{Request, State},
};

pub fn as_it_was(state: &State, drill_limit: f64) -> Result<(Source, ReadOptions)> {
    if let Some(drawing) = state.drawing() {
        return Ok((drawing.source(), drawing.options.clone()));
    }
    match &state.job().sources[..] {
        [] => Err(Error::new(
            "this part was not read from a drawing or a solid",
        )),
        [source] => {
            let mut options = ReadOptions::for_workbench(drill_limit).with_only(&source.choices)?;
            // The command line does not turn a mesh unasked.
            if state.job().batch.parts()[0].side == Direction::PlusZ {
                options.mesh_facing = Facing::Along(Direction::PlusZ);
            }
            Ok((source.clone(), options))
        }
        _ => Err(Error::new("this job has several files").fix("Open one by itself")),
    }
}

pub fn is_solid(state: &State) -> bool {
    state
        .job()
        .sources
        .iter()
        .any(|source| import::is_solid_file(samples::file_name(&source.file)))
}

pub fn turned_over(state: &State, drill_limit: f64) -> Result<Request> {
    let (source, mut options) = as_it_was(state, drill_limit)?;
    if !import::is_solid_file(samples::file_name(&source.file)) {
        return Err(Error::new("only a solid has another side"));
    }
    options.direction = Some(match options.facing_for(samples::file_name(&source.file)) {
        Facing::Along(direction) => Facing::Along(direction.opposite()),
        Facing::Auto => Facing::Opposite,
        Facing::Opposite => Facing::Auto,
    });
    Ok(Request::reread(source, options))
}
