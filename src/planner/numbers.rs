//! The T word of each tool that is loaded.

use std::{collections::HashSet, ops::Range};

use crate::domain::{Library, NumberSource, Tool};

/// An id that is a larger number is from a catalogue.
const GUESSED_NUMBERS: Range<u32> = 1..100;

/// Each tool's own number, or else its id if that could be one, or else the lowest that nothing in
/// the library has.
pub fn tool_numbers<'a>(
    library: &Library,
    tools: impl Iterator<Item = &'a Tool>,
) -> Vec<(u32, NumberSource)> {
    let owned: HashSet<u32> = (library.all().iter().filter_map(Tool::machine_number))
        .chain(library.reserved_numbers.iter().copied())
        .collect();
    let guess = |tool: &Tool| {
        tool.id
            .parse()
            .ok()
            .filter(|number| GUESSED_NUMBERS.contains(number) && !owned.contains(number))
    };
    let guessed: HashSet<u32> = library.all().iter().filter_map(guess).collect();
    let mut free = (1..).filter(|number| !owned.contains(number) && !guessed.contains(number));
    let mut numbers: Vec<(u32, NumberSource)> = Vec::new();
    for tool in tools {
        let own = tool
            .machine_number()
            .map(|number| (number, NumberSource::Own));
        let wanted = own.or_else(|| Some((guess(tool)?, NumberSource::Id)));
        let granted = wanted.filter(|(number, _)| numbers.iter().all(|(taken, _)| taken != number));
        numbers.extend(granted.or_else(|| Some((free.next()?, NumberSource::Free))));
    }
    numbers
}
