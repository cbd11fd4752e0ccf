//! A row for each tool, in millimetres and minutes, with bare numbers for a spreadsheet.

use super::libraries::ToolSet;
use crate::{
    domain::LoadedTool,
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

pub fn rows(set: &ToolSet) -> Result<Vec<u8>> {
    let failed = |error: csv::Error| Error::new(format!("cannot write CSV: {error}"));
    // Without a byte-order mark, Excel takes UTF-8 for the local code page.
    let mut bytes = "\u{feff}".as_bytes().to_vec();
    let mut writer = csv::Writer::from_writer(&mut bytes);
    writer.write_record(HEADINGS).map_err(failed)?;
    for loaded in set.tools {
        let LoadedTool {
            tool,
            cutting: data,
            effort,
            ..
        } = loaded;
        let words = [
            set.name,
            set.part,
            &tool.id,
            &tool.location,
            &tool.estimated().join(" "),
        ]
        .map(inert);
        let size = [
            loaded.number.into(),
            tool.diameter,
            tool.flute_length(),
            tool.flutes().into(),
            tool.price(),
        ];
        let cutting = [
            data.rpm.round(),
            data.feed.round(),
            data.plunge.round(),
            data.stepover,
            data.stepdown,
        ];
        let work = [
            loaded.features as f64,
            loaded.area,
            effort.cutting,
            effort.minutes(),
            effort.wear,
            effort.cost(set.settings.machine.rate),
        ];
        let numbers = size
            .into_iter()
            .chain(cutting)
            .chain(work)
            .map(|number| text::trimmed(number, 4));
        writer
            .write_record(words.into_iter().chain(numbers))
            .map_err(failed)?;
    }
    drop(writer);
    Ok(bytes)
}

/// An apostrophe keeps a spreadsheet from taking text for a formula.
fn inert(text: &str) -> String {
    let text = text::printable(text);
    if text.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{text}")
    } else {
        text.into_owned()
    }
}
