//! What a spreadsheet's columns mean, by their headings in English, German or Chinese.

use std::{collections::HashMap, sync::LazyLock};

use regex::Regex;

use super::table::Row;
use crate::{text::pattern, units::Unit};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Field {
    Id,
    Number,
    Name,
    Kind,
    Unit,
    /// Carbide Create's flag: 1 for mm, 0 for inches.
    IsMetric,
    Diameter,
    FluteLength,
    Flutes,
    CornerRadius,
    Shank,
    Reach,
    Price,
    Quantity,
    Location,
    Notes,
    /// Fusion repeats a tool for each preset, under one index.
    Index,
    PresetName,
    Rpm,
    Feed,
    Plunge,
    Stepover,
    Stepdown,
}

/// Headings without case, spaces or punctuation. Where a sheet has two for a field, the earlier here wins.
const HEADINGS: &[(Field, &str)] = &[
    (Field::Id, "id toolid werkzeugid kennung 编号 刀具编号"),
    (
        Field::Number,
        "toolnumber toolno toolnr tool# t# number no nr # t werkzeugnummer werkzeugnr nummer 刀号 刀具号 序号",
    ),
    (
        Field::Name,
        "name toolname tool tooldescription description desc bezeichnung beschreibung werkzeug 名称 刀具名称 刀具 model item",
    ),
    (Field::Kind, "type shape tooltype kind cuttertype typ werkzeugtyp art form 类型 刀具类型 种类"),
    (Field::Unit, "toolunit unit units einheit 单位"),
    (Field::IsMetric, "metric"),
    (
        Field::Diameter,
        "diameter tooldiameter cutterdiameter cuttingdiameter cutdiameter cutterdia cuttingdia tooldia dia diam durchmesser schneidendurchmesser werkzeugdurchmesser fräserdurchmesser durchm 直径 刃径 刀具直径 刀径 dc d1 d ø ⌀ φ size",
    ),
    (
        Field::FluteLength,
        "flutelength toolflutelength flutelen lengthofcut cuttinglength cutlength cuttingedgeheight cuttingedgelength loc lcf schneidenlänge schneidlänge schneidenlaenge schnittlänge 刃长 切削刃长 刀刃长度 切削长度 lc",
    ),
    (
        Field::Flutes,
        "flutes toolnumberofflutes numberofflutes numflutes noofflutes #offlutes #flutes flutecount flute teeth nof schneiden schneidenzahl schneidenanzahl anzahlschneiden zähne zähnezahl 刃数 齿数 z",
    ),
    (Field::CornerRadius, "cornerradius toolcornerradius eckradius eckenradius 圆角半径"),
    (
        Field::Shank,
        "shank shankdiameter shankdia shaftdiameter toolshaftdiameter schaft schaftdurchmesser schaftø 柄径",
    ),
    (Field::Reach, "reach stickout toolbodylength lengthbelowholder auskragung ausspannlänge 伸出长度 悬伸"),
    (
        Field::Price,
        "price unitprice priceeach priceea costea costeach unitcost cost preis stückpreis einzelpreis kosten 价格 单价",
    ),
    (Field::Quantity, "qtyonhand onhand instock stock quantity qty bestand lagerbestand anzahl menge stück 库存 数量"),
    (Field::Location, "location bin drawer lagerort lagerplatz ort fach 位置 库位 存放位置"),
    (Field::Notes, "notes note comments comment remarks remark bemerkung bemerkungen notiz 备注"),
    (Field::Index, "toolindex"),
    (Field::PresetName, "presetname"),
    (Field::Rpm, "rpm spindlespeed toolspindlespeed drehzahl 转速 主轴转速"),
    (Field::Feed, "feed feedrate cutfeed cuttingfeed toolfeedcutting vorschub 进给 进给速度"),
    (Field::Plunge, "plunge plungefeed plungerate toolfeedplunge eintauchvorschub 下刀速度"),
    (Field::Stepover, "stepover toolstepover ae 切宽"),
    (Field::Stepdown, "stepdown toolstepdown cutdepth depthofcut ap zustellung 切深"),
];

static FIELDS: LazyLock<HashMap<&str, (Field, usize)>> = LazyLock::new(|| {
    let ranked = |&(field, headings): &(Field, &'static str)| {
        headings.split(' ').enumerate().map(move |(rank, heading)| (heading, (field, rank)))
    };
    HEADINGS.iter().flat_map(ranked).collect()
});
static BRACKETED: LazyLock<Regex> = LazyLock::new(|| pattern(r"[(\[（【]([^)\]）】]*)[)\]）】]"));
static UNIT_AT_END: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r#"(?:[\s_/,-]+in)?[\s_/,-]+(mm|cm|in|inch|inches|zoll|"|eur|usd|gbp|cny|rmb)(?:/min)?\.?\s*$"#)
});

pub struct Column {
    pub place: usize,
    pub heading: String,
    pub unit: Option<Unit>,
    rank: usize,
}

pub struct Header {
    columns: HashMap<Field, Column>,
    pub width: usize,
    pub unknown: Vec<String>,
    /// A heading that stands twice for a field which decides the plan.
    pub repeated: Option<String>,
}

impl Header {
    /// Nothing unless the row names a diameter.
    pub fn new(row: &Row) -> Option<Self> {
        let mut header = Self { columns: HashMap::new(), width: row.cells.len(), unknown: Vec::new(), repeated: None };
        for (place, heading) in row.cells.iter().enumerate().filter(|(_, heading)| !heading.is_empty()) {
            let Some((field, rank, unit)) = meaning(heading) else {
                header.unknown.push(heading.clone());
                continue;
            };
            match header.columns.get(&field) {
                Some(other)
                    if other.heading == *heading
                        && matches!(field, Field::Diameter | Field::FluteLength | Field::Price) =>
                {
                    header.repeated = Some(heading.clone());
                }
                Some(other) if other.rank <= rank => {}
                _ => _ = header.columns.insert(field, Column { place, heading: heading.clone(), unit, rank }),
            }
        }
        header.columns.contains_key(&Field::Diameter).then_some(header)
    }

    pub fn known(&self) -> usize {
        self.columns.len()
    }

    pub fn column(&self, field: Field) -> Option<&Column> {
        self.columns.get(&field)
    }

    /// The plain tool list, which holds nothing but flat end mills in millimetres.
    pub fn is_plain(&self) -> bool {
        let is_ours = |(field, column): (&Field, &Column)| {
            column.rank == 0 && !matches!(field, Field::Name | Field::Kind) || *field == Field::Quantity
        };
        self.unknown.is_empty() && self.columns.iter().all(is_ours)
    }
}

fn meaning(heading: &str) -> Option<(Field, usize, Option<Unit>)> {
    let look_up = |name: &str| {
        FIELDS
            .get(name.to_lowercase().replace(|c: char| !c.is_alphanumeric() && !"#⌀".contains(c), "").as_str())
            .copied()
    };
    if let Some((field, rank)) = look_up(heading).filter(|_| heading.chars().all(|c| c.is_alphabetic() || c == '_')) {
        return Some((field, rank, None));
    }
    let bracketed =
        BRACKETED.captures_iter(heading).last().and_then(|found| found.get(1)).map(|inside| inside.as_str());
    // Fusion repeats labels, but follows each with a key in brackets.
    if let Some(key) =
        bracketed.filter(|key| ["tool_", "preset_", "holder_"].iter().any(|start| key.starts_with(start)))
    {
        return look_up(key).map(|(field, rank)| (field, rank, None));
    }
    let bare = BRACKETED.replace_all(heading, "");
    let suffix = UNIT_AT_END.captures(&bare).and_then(|found| found.get(1)).map(|unit| unit.as_str());
    let unit = bracketed.or(suffix).and_then(|unit| Unit::from_name(unit.trim_end_matches("/min")));
    let name = UNIT_AT_END.replace(&bare, "");
    let (field, rank) =
        look_up(&bare).or_else(|| look_up(&name)).or_else(|| look_up(&name.replace(['Ø', 'ø', '⌀'], "")))?;
    Some((field, rank, unit))
}
