//! A row for each tool, in millimetres and minutes, with bare numbers for a spreadsheet.

use super::Setup;
use crate::{
    error::{Error, Result},
    text,
};

const HEADINGS: [&str; 21] = [
    "combination",
    "part",
    "id",
    "location",
    "estimated",
    "number",
    "diameter",
    "flute_length",
    "flutes",
    "price",
    "rpm",
    "feed",
    "plunge",
    "stepover",
    "stepdown",
    "pockets",
    "area",
    "cutting_minutes",
    "minutes",
    "wear",
    "cost",
];

pub fn sheet(setup: &Setup) -> Result<Vec<u8>> {
    let (job, failed) = (&setup.problem.job, |error: csv::Error| Error::new(format!("cannot write CSV: {error}")));
    // Without a byte-order mark, Excel takes UTF-8 for the local code page.
    let mut bytes = "\u{feff}".as_bytes().to_vec();
    let mut writer = csv::Writer::from_writer(&mut bytes);
    writer.write_record(HEADINGS).map_err(failed)?;
    for ((&place, total), number) in setup.plan.tools.iter().zip(&setup.plan.totals).zip(setup.tool_numbers()) {
        let (tool, data, effort) = (&job.tools[place], &setup.problem.cutting[place], total.effort);
        let words = [setup.name, &job.part.name, &tool.id, &tool.location, &tool.estimated().join(" ")].map(inert);
        let size = [number.into(), tool.diameter, tool.flute_length(), tool.flutes().into(), tool.price()];
        let cutting = [data.rpm.round(), data.feed.round(), data.plunge.round(), data.stepover, data.stepdown];
        let work = [
            total.pockets as f64,
            total.area,
            effort.cutting,
            effort.minutes(),
            effort.wear,
            effort.cost(job.settings.machine.rate),
        ];
        let numbers = size.into_iter().chain(cutting).chain(work).map(|number| text::trimmed(number, 4));
        writer.write_record(words.into_iter().chain(numbers)).map_err(failed)?;
    }
    drop(writer);
    Ok(bytes)
}

/// An apostrophe keeps a spreadsheet from taking text for a formula.
fn inert(text: &str) -> String {
    let text = text::printable(text);
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text.into_owned() }
}
