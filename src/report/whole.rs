//! A plan for whole parts, in tables and in words.

use super::{names, notation::Notation, table::Table};
use crate::{
    domain::{
        Goal, LoadedTool, ToolShape,
        whole::{Check, Grip, Hold, Left, Operation, Plan, Quote, Setup, Work, Zone, ZoneKind},
    },
    mounting, text,
    units::Unit,
};

/// The job and its stock, in a line or two.
pub fn heading(plan: &Plan, notation: &Notation) -> String {
    format!(
        "{}: {}",
        plan.batch.name,
        stock_and_material(plan, notation)
    )
}

pub fn stock_and_material(plan: &Plan, notation: &Notation) -> String {
    let (settings, unit) = (&plan.settings, notation.unit);
    let mut phrases = vec![format!(
        "{} on {}",
        settings.material.name, settings.machine.name
    )];
    if let Some(first) = plan
        .setups
        .first()
        .filter(|_| !plan.batch.has_several_parts())
    {
        let held = if first.workpiece.hold == Hold::Vise {
            "in a vise"
        } else {
            "as a sheet"
        };
        phrases.push(format!("{} {held}", stock_size(first, unit)));
    }
    phrases.join(", ")
}

pub fn stock_size(setup: &Setup, unit: Unit) -> String {
    let [min, max] = setup.stock_box();
    (max - min)
        .to_array()
        .map(|length| unit.fine(length))
        .join(" × ")
}

/// `Ø6.6 drill`, or `Ø12 end mill`.
pub fn tool_name(loaded: &LoadedTool, unit: Unit) -> String {
    let shape = if loaded.tool.shape == ToolShape::Flat {
        "end mill"
    } else {
        loaded.tool.shape.name()
    };
    format!("Ø{} {shape}", unit.number(loaded.tool.diameter))
}

/// What one call of a tool does: `rough and finish outside, F3; bore F1, F2`.
pub fn doings(setup: &Setup, run: &[Operation], columns: usize) -> String {
    let mut verbs_by_zone: Vec<(&str, Vec<&str>)> = Vec::new();
    for operation in run {
        let (name, verb) = (setup.zone(operation).name.as_str(), operation.work.verb());
        match verbs_by_zone.iter_mut().find(|(other, _)| *other == name) {
            Some((_, verbs)) if verbs.contains(&verb) => {}
            Some((_, verbs)) => verbs.push(verb),
            None => verbs_by_zone.push((name, vec![verb])),
        }
    }
    let mut groups: Vec<(String, Vec<&str>)> = Vec::new();
    for (name, verbs) in verbs_by_zone {
        let verb = if verbs == ["rough", "finish"] {
            "mill".into()
        } else {
            verbs.join(" and ")
        };
        match groups.iter_mut().find(|(other, _)| *other == verb) {
            Some((_, names)) => names.push(name),
            None => groups.push((verb, vec![name])),
        }
    }
    // Names give way to counts until it fits.
    let worded = |most_names: usize| {
        let phrases = groups
            .iter()
            .map(|(verb, names)| phrase(verb, names, most_names));
        phrases.collect::<Vec<String>>().join("; ")
    };
    let fitting = [usize::MAX, 6, 4, 3, 2, 1]
        .into_iter()
        .map(worded)
        .find(|words| text::width(words) <= columns);
    fitting.unwrap_or_else(|| text::cut(&worded(1), columns))
}

fn phrase(verb: &str, names: &[&str], most_names: usize) -> String {
    let (outside, mut features): (Vec<&str>, Vec<&str>) =
        names.iter().partition(|name| **name == "outside");
    features.sort_by(|a, b| text::natural_order(a, b));
    let is_for_holes = ["spot", "drill", "bore", "countersink"].contains(&verb);
    let features = match features.len() {
        _ if verb == "face" => return verb.into(),
        count if count > most_names => {
            text::counted(count, if is_for_holes { "hole" } else { "feature" })
        }
        _ => features.join(" "),
    };
    format!(
        "{verb} {}",
        outside
            .into_iter()
            .chain([features.as_str()])
            .filter(|words| !words.is_empty())
            .collect::<Vec<&str>>()
            .join(", ")
    )
}

/// Every setup with its calls of tools, as one table of about 80 columns.
pub fn overview(plan: &Plan, notation: &Notation) -> Table {
    const ROOM_FOR_WORK: usize = 46;
    let mut rows = Vec::new();
    for setup in &plan.setups {
        let change = plan.settings.machine.tool_change / 60.0;
        for (turn, run) in setup.tool_runs().enumerate() {
            let loaded = &plan.tools[run[0].tool];
            rows.push(vec![
                if turn == 0 {
                    format!("{} {}", short_name(plan, setup), direction(setup))
                } else {
                    String::new()
                },
                loaded.tool.id.to_string(),
                tool_name(loaded, notation.unit),
                text::grouped(change + run.iter().map(Operation::minutes).sum::<f64>(), 1),
                doings(setup, run, ROOM_FOR_WORK - 4),
            ]);
        }
    }
    Table::new(
        heading(plan, notation),
        &["setup", "tool", "", ">min", "work"],
        rows,
    )
}

fn short_name(plan: &Plan, setup: &Setup) -> String {
    let part = if plan.batch.has_several_parts() {
        format!("{} ", setup.workpiece.name)
    } else {
        String::new()
    };
    format!("{part}{}", setup.side + 1)
}

/// A part that lies askew has a vector, which is too long for a table.
fn direction(setup: &Setup) -> &str {
    let direction = &setup.mounting().direction;
    if direction.len() <= 2 { direction } else { "" }
}

pub fn quotes(plan: &Plan, quotes: &[Quote], notation: &Notation) -> Table {
    let rows = quotes.iter().map(|quote| {
        let same = if quote.tools.iter().all(|id| plan.quote.tools.contains(id))
            && quote.tools.len() == plan.tools.len()
        {
            "as above".into()
        } else {
            change_of_tools(&plan.quote, quote)
        };
        vec![
            text::grouped(quote.quantity, 0),
            text::grouped(quote.setup_minutes, 0),
            text::grouped(quote.minutes_each, 1),
            notation.money(quote.stock_each),
            notation.money(quote.wear_each),
            notation.money(quote.cost_each),
            if quote == &plan.quote {
                format!("{}, {}", quote.tools.len(), standing(plan))
            } else if quote.is_proven {
                same
            } else {
                format!("{same}, not proven")
            },
        ]
    });
    Table::new(
        "Quote: minutes of setup for the batch, and the rest for each part",
        &[
            ">parts", ">setup", ">cycle", ">stock", ">wear", ">cost", "tools",
        ],
        rows,
    )
}

fn change_of_tools(from: &Quote, to: &Quote) -> String {
    let only_in = |own: &Quote, other: &Quote, sign: char| -> Vec<String> {
        own.tools
            .iter()
            .filter(|id| !other.tools.contains(id))
            .map(|id| format!("{sign}{id}"))
            .collect()
    };
    [only_in(to, from, '+'), only_in(from, to, '-')]
        .concat()
        .join(" ")
}

/// How the plan's tools stand to the best.
pub fn standing(plan: &Plan) -> String {
    let best = if plan.settings.goal == Goal::Cost {
        "cheapest"
    } else {
        "quickest"
    };
    match plan.gap() {
        _ if plan.quote.is_proven => format!("proven {best}"),
        gap if plan.bound > 0.0 => format!("within {} of the {best}", text::percent(gap)),
        _ => "not proven".into(),
    }
}

/// What one choice for all saves, if anything.
pub fn saving(plan: &Plan, each_by_itself: &Quote, notation: &Notation) -> Option<String> {
    let (own, other) = (&plan.quote, each_by_itself);
    let more = match plan.settings.goal {
        Goal::Cost => Some(other.cost_each - own.cost_each)
            .filter(|&more| more >= 0.005)
            .map(|more| notation.money(more)),
        Goal::Time => Some((other.batch_minutes() - own.batch_minutes()) / own.quantity)
            .filter(|&more| more >= 0.05)
            .map(text::duration),
    };
    Some(format!(
        "Each feature's own best tools would be {}, and {} more for each part.",
        other.tools.len(),
        more?
    ))
}

/// Those with the same reason share a row.
pub fn left(plan: &Plan, notation: &Notation) -> Table {
    let mut groups: Vec<Vec<&Left>> = Vec::new();
    for left in plan
        .left
        .iter()
        .filter(|left| !left.is_meant)
        .chain(plan.left.iter().filter(|left| left.is_meant))
    {
        match groups
            .iter_mut()
            .find(|group| group[0].reason == left.reason)
        {
            Some(group) => group.push(left),
            None => groups.push(vec![left]),
        }
    }
    let note = |group: &Vec<&Left>| {
        let mut names: Vec<&String> = group.iter().map(|left| &left.feature).collect();
        names.dedup();
        let volume: f64 = group.iter().map(|left| left.volume).sum();
        format!(
            "{} ({}): {}",
            text::listed(names),
            volume_text(volume, notation.unit),
            group[0].reason
        )
    };
    Table::of_notes("Left to do", groups.iter().map(note).collect())
}

fn volume_text(volume: f64, unit: Unit) -> String {
    let volume = volume / unit.millimetres().powi(3);
    let decimals = if unit == Unit::Mm {
        usize::from(volume < 10.0)
    } else {
        4
    };
    format!("{} {}³", text::grouped(volume, decimals), unit.symbol())
}

/// A sentence that names the features that are not made, if there are any.
pub fn not_made(plan: &Plan) -> Option<String> {
    let mut names: Vec<&String> = plan
        .left
        .iter()
        .filter(|left| !left.is_meant)
        .map(|left| &left.feature)
        .collect();
    names.dedup();
    text::findings([("Not made, or not wholly", text::listed(names))]).pop()
}

/// Its warnings, with its check's fault first.
pub fn warnings(plan: &Plan) -> Vec<String> {
    let fault = match &plan.check {
        Check::Failed(fault) => Some(format!("The toolpaths fail their check: {fault}")),
        Check::Pending | Check::Passed => None,
    };
    fault
        .into_iter()
        .chain(plan.warnings.iter().cloned())
        .collect()
}

/// And what whoever loads the machine must know besides.
pub fn operator_warnings(plan: &Plan) -> Vec<String> {
    let is_cone = |loaded: &&LoadedTool| {
        matches!(loaded.tool.shape, ToolShape::SpotDrill | ToolShape::Chamfer)
    };
    let cones = text::listed(
        plan.tools
            .iter()
            .filter(is_cone)
            .map(|loaded| &loaded.tool.id),
    );
    let cones = text::findings([(
        "Set the length of these to where their cone would come to a point, and not to a flat tip",
        cones,
    )]);
    [
        warnings(plan),
        cones,
        LoadedTool::numbering_warnings(&plan.tools),
    ]
    .concat()
}

/// For the operator: the stock, how it is held, and where zero is.
pub fn instructions(plan: &Plan, setup: &Setup, unit: Unit) -> Vec<String> {
    let mounting = setup.mounting();
    let mut sentences = vec![if mounting.is_turned_over {
        "Turn the part over, front to back, so that its left end stays at the left.".into()
    } else {
        format!(
            "Stock: {} {}, along X, Y and Z.",
            stock_size(setup, unit),
            unit.symbol()
        )
    }];
    let length = |length: f64| format!("{} {}", unit.fine(length), unit.symbol());
    sentences.push(match mounting.grip {
        Grip::Jaws { close_along_y, top, .. } => {
            let is_soft = mounting.is_turned_over && mounting::needs_soft_jaws(&setup.workpiece.mountings[0]);
            let bottom = if mounting.is_turned_over { mounting.underside } else { mounting.blank.thickness };
            format!(
                "Grip at most the bottom {}, on parallels, in {} that close along {}.",
                length(bottom - top),
                if is_soft { "soft jaws cut to its outside" } else { "jaws" },
                if close_along_y { 'Y' } else { 'X' }
            )
        }
        Grip::Spoilboard if mounting.is_turned_over => "Clamp it on the spoilboard again, with the same edge along X.".into(),
        Grip::Spoilboard => "Clamp it on a spoilboard by its edges, clear of the cuts. Tools go a little into the board.".into(),
    });
    sentences.push(format!(
        "Origin {}: {}",
        text::name_of(&plan.placement.work_offset),
        origin(setup, unit)
    ));
    sentences.push(match mounting.grip {
        Grip::Jaws { .. } if mounting.is_turned_over => format!(
            "Z0 is {} above the parallels: touch off on those, and not on the stock.",
            unit.length(mounting.underside)
        ),
        _ => "Z0 is the top of the stock.".into(),
    });
    sentences
}

fn origin(setup: &Setup, unit: Unit) -> String {
    let [corner, _] = setup.stock_box();
    match setup.datum {
        Some(datum) => {
            let hole = &setup.workpiece.mountings[0].zones[datum];
            let at = setup.workpiece.mountings[1].blank.bounds().min - setup.zero;
            format!(
                "X0 Y0 is the middle of hole {}, Ø{}, which is about {} from the stock's left edge and {} from its front.",
                hole.name,
                unit.fine(hole.region.bounds().size().x),
                unit.rough(-at.x),
                unit.rough(-at.y)
            )
        }
        None if setup.side > 0 && !setup.mounting().is_on_sheet() => {
            let size = setup.mounting().outline.bounds().size();
            format!(
                "X0 Y0 is midway between the milled sides, {} × {} overall. Touch them under the stock that was gripped.",
                unit.number(size.x),
                unit.number(size.y)
            )
        }
        None => format!(
            "the stock's front left corner is at X{} Y{}.",
            unit.number(corner.x),
            unit.number(corner.y)
        ),
    }
}

/// `pocket 40 × 22`, or `Ø6.6 through`.
pub fn describe(zone: &Zone, surface: f64, unit: Unit) -> String {
    let depth = if zone.is_through {
        " through".into()
    } else {
        format!(", {} deep", unit.fine(zone.depth - surface))
    };
    let size = names::extent(zone.region.outline());
    let size = format!(
        "{} × {}",
        unit.rough(size.max_element()),
        unit.rough(size.min_element())
    );
    match &zone.kind {
        ZoneKind::Face => format!("{} off the top", unit.fine(zone.height())),
        ZoneKind::Profile => "all round".into(),
        ZoneKind::Pocket if zone.region.has_open_edge() => format!("step {size}{depth}"),
        ZoneKind::Pocket => format!(
            "{} {size}{depth}",
            if zone.is_through { "opening" } else { "pocket" }
        ),
        ZoneKind::Hole(bore) => format!("Ø{}{depth}", unit.fine(bore.diameter)),
        ZoneKind::Countersink(_, cone) => format!(
            "Ø{} × {}°",
            unit.fine(cone.diameter),
            text::trimmed(cone.angle, 0)
        ),
        ZoneKind::Slopes(terraces) => {
            format!("{} in {size}", text::counted(terraces.len(), "step"))
        }
    }
}

/// The runs of operations that do the same to features that are alike.
pub fn alike(setup: &Setup, unit: Unit) -> impl Iterator<Item = &[Operation]> {
    let what = move |operation: &Operation| {
        describe(setup.zone(operation), setup.mounting().surface, unit)
    };
    setup
        .operations
        .chunk_by(move |a, b| a.tool == b.tool && a.work == b.work && what(a) == what(b))
}

/// In running order.
pub fn operations(plan: &Plan, setup: &Setup, notation: &Notation) -> Table {
    let rows = alike(setup, notation.unit).map(|alike| {
        vec![
            format!("T{}", plan.tools[alike[0].tool].number),
            work_name(alike[0].work),
            text::listed(alike.iter().map(|operation| &setup.zone(operation).name)),
            text::grouped(alike.iter().map(|operation| operation.minutes()).sum(), 2),
            describe(
                setup.zone(&alike[0]),
                setup.mounting().surface,
                notation.unit,
            ),
        ]
    });
    let title = format!(
        "{}, from {}: {}",
        setup.name,
        setup.mounting().direction,
        text::duration(plan.minutes_of(setup))
    );
    Table {
        notes: instructions(plan, setup, notation.unit),
        ..Table::new(title, &["T", "operation", "feature", ">min", "what"], rows)
    }
}

pub fn work_name(work: Work) -> String {
    match work {
        Work::RoughProfile | Work::RoughPocket => "rough".into(),
        _ => text::name_of(&work).replace('-', " "),
    }
}

/// In the first setup's own X and Y, as `--tab` takes them.
pub fn tabs(plan: &Plan, notation: &Notation) -> Table {
    let unit = notation.unit;
    let rows = plan.setups.iter().flat_map(|setup| {
        setup.tabs.iter().map(move |(zone, tab)| {
            let mounting = setup.mounting();
            let sizes = [tab.at.x, tab.at.y, tab.width, mounting.underside - tab.top]
                .map(|length| unit.rough(length));
            [
                &[tab.number.to_string(), mounting.zones[*zone].name.clone()][..],
                &sizes,
            ]
            .concat()
        })
    });
    Table::new(
        "Tabs",
        &[">tab", "holds", ">X", ">Y", ">width", ">height"],
        rows,
    )
}

pub fn tools(plan: &Plan, notation: &Notation) -> Table {
    let unit = notation.unit;
    let rows = plan
        .tools
        .iter()
        .zip(&plan.is_loaded)
        .map(|(loaded, &is_loaded)| {
            let feed = |feed: f64| super::plan::feed_text(feed, unit);
            vec![
                loaded.number.to_string(),
                loaded.tool.id.to_string(),
                tool_name(loaded, unit),
                loaded.tool.flute_length_text(unit),
                unit.fine(loaded.least_stick_out),
                format!("{:.0}", loaded.cutting.rpm),
                feed(loaded.cutting.feed),
                text::grouped(plan.minutes_each_with(loaded), 2),
                if is_loaded {
                    "in the machine".into()
                } else {
                    loaded.tool.location.clone()
                },
            ]
        });
    Table::new(
        format!("Tools, in {}", unit.name()),
        &[
            ">T",
            "id",
            "tool",
            ">flute",
            ">stick-out",
            ">rpm",
            ">feed",
            ">min each",
            "",
        ],
        rows,
    )
}

/// Where the money for one part goes.
pub fn costs(plan: &Plan, notation: &Notation) -> Table {
    let (quote, machine, material) = (&plan.quote, &plan.settings.machine, &plan.settings.material);
    let timed = |what: &str, minutes: f64| {
        vec![
            what.into(),
            text::grouped(minutes, 2),
            notation.money(minutes * machine.rate / 60.0),
        ]
    };
    let bought = |what: &str, cost: f64| vec![what.into(), String::new(), notation.money(cost)];
    let rows = [
        timed("share of the setup", quote.setup_minutes / quote.quantity),
        timed("cycle", quote.minutes_each),
        timed("clamping, and tabs by hand", quote.handling_each),
        bought("cutters worn", quote.wear_each),
        bought("stock", quote.stock_each),
        vec![
            "each".into(),
            text::grouped(quote.batch_minutes() / quote.quantity, 2),
            notation.money(quote.cost_each),
        ],
    ];
    let title = format!(
        "Cost of each, in a batch of {}",
        text::grouped(quote.quantity, 0)
    );
    Table::new(title, &["", ">minutes", ">cost"], rows).note(format!(
        "At {} an hour, and {} for a kg of {}. What is left to do is not in it, except for the tabs.",
        notation.money(machine.rate),
        notation.money(material.price),
        material.name
    ))
}
