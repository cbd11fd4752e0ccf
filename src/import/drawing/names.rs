//! What a layer's name says of its purpose, its depth and the stock's thickness, in English, German
//! and Chinese.

use std::sync::LazyLock;

use regex::{Captures, Regex};

use super::model::Purpose;
use crate::{
    text::pattern,
    units::{self, Unit},
};

/// Whole words, which may be plural, and signs that count wherever they stand.
fn vocabulary(words: &str, signs: &str) -> Regex {
    pattern(&format!("(^|[^a-zäöü])({words})s?([^a-zäöü]|$)|{signs}"))
}

const FAR_SIDE: &str = "(bottom|reverse|back|flip|flipped|unten|hinten)";

/// The first that matches wins.
static PURPOSES: LazyLock<Vec<(Regex, Purpose)>> = LazyLock::new(|| {
    let other = Purpose::Other;
    vec![
        (
            pattern(&format!(
                "{FAR_SIDE}[-_ ]+(cut|pocket|hole|drill)|(pocket|hole|drill|groove)s?[-_ ].*{FAR_SIDE}([^a-z]|$)|{}",
                "(back|under|bottom|reverse)[-_ ]?side|side[-_ ]?(2|b)([^a-z0-9]|$)|r(ü|ue)ckseite|unterseite|背面|反面|底面"
            )),
            other("the other side"),
        ),
        (
            vocabulary(
                r"(do[-_ ]*not|don'?t|no|not|never)[-_ ]*(cut|mill|machine|route)|keep[-_ ]?out|uncut|no[-_ ]?go|clamp",
                "nicht[-_ ]*(fr(ä|ae)sen|schneiden|bearbeiten)|sperr(fl|zone|bereich)|不切|不加工|勿切|禁止|不铣|pratze|spanner|夹具|压板|保留",
            ),
            Purpose::Keep,
        ),
        (
            vocabulary(
                "on[-_ ]?line|engraved?|engraving|gravur(en)?|gravieren|etch|etching|score|v[-_ ]?carve|marking|silk|silkscreen",
                "雕刻|刻字|丝印",
            ),
            other("engraving"),
        ),
        (
            vocabulary("island|boss|bosses|insel|inseln|zapfen", "岛|凸台"),
            Purpose::Island,
        ),
        (
            pattern(
                "(thru|through)[-_ ]*(pocket|slot)|pockets?[-_ ]*(thru|through)|tasche[-_ ]*durch|通槽",
            ),
            Purpose::Through,
        ),
        (
            vocabulary(
                "recess|recesses|groove|dado|rebate|rabbet|counterbore|nut(en)|falz|senkung(en)?",
                "pocket|tasche|型腔|槽|沉孔",
            ),
            Purpose::Pocket,
        ),
        (
            vocabulary(
                "dim|dimension|bema(ss|ß)ung(en)?|ma(ss|ß)(linie|grenze)n?|defpoint|text|texte|note|label|annotation|anno|beschriftung(en)?|no[-_ ]?print|comment|cmt",
                "标注|尺寸|文字",
            ),
            other("annotation"),
        ),
        (
            vocabulary(
                "title|titleblock|border|schriftfeld|zeichnungsrahmen|viewport",
                "图框|标题栏",
            ),
            other("title block"),
        ),
        (
            vocabulary(
                "cent(er|re)[-_ ]?(line|mark)|mittellinien?|hilfslinien?|hidden|construction|guide|hatch|schraffur(en)?|_?tab|bend",
                "中心线|剖面线|辅助线",
            ),
            other("guide lines"),
        ),
        (
            vocabulary(
                "outsi(de?)?|au(ss|ß)en(kontur)?|exterior",
                r"^\W*(outer|outlines?|parts?|umriss|teile?)\W*$|外形|外轮廓",
            ),
            Purpose::Part,
        ),
        (
            vocabulary(
                "hole|drill|drilling|bohrung(en)?|bohren|l(o|ö|oe)ch(er)?",
                "孔",
            ),
            Purpose::Hole,
        ),
        (
            vocabulary(
                "insi(de?)?|interior|innen(kontur(en)?)?|opening|cut[-_ ]?outs|durchbr(u|ü|ue)che?|ausschnitte?",
                r"^\W*inner\W*$|内轮廓|镂空",
            ),
            Purpose::Through,
        ),
        (
            vocabulary("stock|blank|rohteil|rohling", "毛坯"),
            Purpose::Blank,
        ),
        (vocabulary("sheet|tafel|rohplatte", "板材"), Purpose::Sheet),
        (
            vocabulary(
                "cut|cutout|outline|outer|profile|contour|kontur(en)?|durch|durchgehend|schnitt",
                "through|thru|贯穿|切穿|切割|轮廓",
            ),
            Purpose::Profile,
        ),
    ]
});

/// A figure and its unit. DXF allows no `/` in a name, so a fraction may be written `1-4in`.
const LENGTH: &str = concat!(
    r"(?:(?<whole>\d{1,2}[ -])?(?<fraction>\d+/\d+|[¼½¾⅛⅜⅝⅞])",
    r#"|(?<above>\d?[13579])[-_](?<below>2|4|8|16|32|64)\s*(?:inch|in|")"#,
    r"|(?<decimal>\d+(?:[.,p]\d+)?|\.\d+))",
    r#"[\s_]*(?<unit>mm|cm|inch(?:es)?|in(?:$|[^a-z])|"|毫米|zoll)?"#
);
const MATERIAL: &str = "ply(?:wood)?|mdf|birch|acrylic|sperrholz|multiplex|thick(?:ness)?|dicke?|st(?:ä|ae)rke|板?厚度?";

/// "Deep" follows its figure, and "depth" comes before it.
static DEPTH: LazyLock<[Regex; 3]> = LazyLock::new(|| {
    [
        format!(r"{LENGTH}[\s_-]*(?:deep|tief(?:[^e]|$))"),
        format!(r"(?:(?:^|[^a-z])(?:depth|deep|tiefe|md|z|dp)|深度?)[\s:=_-]*{LENGTH}"),
        format!(r"{LENGTH}[\s_-]*(?:tiefe|深|depth\W*$)"),
    ]
    .map(|source| pattern(&source))
});
static THICKNESS: LazyLock<[Regex; 2]> = LazyLock::new(|| {
    [
        format!(r"{LENGTH}[\s_-]*(?:{MATERIAL})"),
        format!(r"(?:{MATERIAL})[\s:=_-]*{LENGTH}"),
    ]
    .map(|source| pattern(&source))
});
static CUTTER: LazyLock<[Regex; 2]> = LazyLock::new(|| {
    [
        format!(r"{LENGTH}[\s_-]*(?:bit|end ?mill|cutter|tool|dia|fr(?:ä|ae)ser|刀)"),
        format!(
            r"(?:ø|⌀|(?:^|[^a-z])(?:bit|end ?mill|cutter|tool|fr(?:ä|ae)ser))[\s:=_-]*{LENGTH}"
        ),
    ]
    .map(|source| pattern(&source))
});
static BEFORE_POCKET: LazyLock<Regex> =
    LazyLock::new(|| pattern(&format!(r"{LENGTH}[\s_-]*(?:pocket|tasche)")));
static AT_END: LazyLock<Regex> = LazyLock::new(|| pattern(&format!(r"{LENGTH}[\s)]*$")));
static OPERATION: LazyLock<Regex> =
    LazyLock::new(|| pattern("(^|[^a-z])cut[-_ ](in|out)side|diam|through|thru"));

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum NamedDepth {
    Sure(f64),
    /// A bare whole number, as in "Pocket 2", which may only count the pockets.
    OrCounter(u32),
}

pub fn purpose(name: &str) -> Purpose {
    let mut spaced = String::with_capacity(name.len());
    for letter in name.chars() {
        // Words that are run together, as in "DoNotCut".
        if letter.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(letter);
    }
    let found = PURPOSES
        .iter()
        .find(|(words, _)| words.is_match(&spaced) || words.is_match(name));
    found.map_or(Purpose::Unstated, |&(_, purpose)| purpose)
}

pub fn depth(name: &str, unit: Unit) -> Option<NamedDepth> {
    if let Some(found) = DEPTH.iter().find_map(|words| words.captures(name)) {
        return length(&found, unit).map(NamedDepth::Sure);
    }
    let is_pocket = purpose(name) == Purpose::Pocket;
    let rest = without_sizes(name);
    if let Some(found) = BEFORE_POCKET.captures(&rest).filter(has_unit) {
        return length(&found, unit).map(NamedDepth::Sure);
    }
    let found = AT_END.captures(&rest)?;
    let before = &rest[..found.get(0)?.start()];
    let is_depth =
        is_pocket || (has_unit(&found) && (before.trim().is_empty() || OPERATION.is_match(name)));
    let decimal = found.name("decimal").map_or("", |figure| figure.as_str());
    let is_bare = !has_unit(&found) && decimal.bytes().all(|byte| byte.is_ascii_digit());
    // "Pocket2", "Pocket.001" and "Pocket #2" are how programs number things.
    let is_serial =
        before.ends_with(|last: char| last.is_ascii_alphabetic() || "#(".contains(last));
    match decimal.parse() {
        _ if !is_depth => None,
        _ if !has_unit(&found) && is_serial && (is_bare || decimal.starts_with(".0")) => None,
        Ok(number) if is_bare && !decimal.starts_with('0') && unit == Unit::Mm => {
            Some(NamedDepth::OrCounter(number))
        }
        _ if is_bare => None,
        _ => length(&found, unit).map(NamedDepth::Sure),
    }
}

/// As in "18mm ply".
pub fn thickness(name: &str, unit: Unit) -> Option<f64> {
    let found = THICKNESS
        .iter()
        .find_map(|words| words.captures(name).filter(has_unit))?;
    length(&found, unit)
}

/// Without the stock's thickness and the cutter's diameter.
fn without_sizes(name: &str) -> String {
    let mut rest = name.to_owned();
    for sizes in [&THICKNESS, &CUTTER] {
        if let Some(found) = sizes
            .iter()
            .find_map(|words| words.captures(&rest).filter(has_unit))
        {
            rest = rest.replacen(&found[0], "~", 1);
        }
    }
    rest
}

fn has_unit(found: &Captures) -> bool {
    found.name("unit").is_some() || found.name("decimal").is_none()
}

fn length(found: &Captures, unit: Unit) -> Option<f64> {
    let part = |name: &str| {
        found
            .name(name)
            .map_or(String::new(), |part| part.as_str().to_lowercase())
    };
    let figure = match found.name("above") {
        Some(_) => format!("{}/{}", part("above"), part("below")),
        None => part("whole") + &part("fraction") + &part("decimal").replace('p', "."),
    };
    let symbol = match part("unit").chars().next() {
        None => "",
        Some('m' | '毫') => "mm",
        Some('c') => "cm",
        Some(_) => "in",
    };
    units::parse_length(&(figure + symbol), unit)
        .ok()
        .filter(|&length| length > 0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn depths_are_read_in_the_common_conventions() {
        let cases = [
            ("TOP-POCKET-INSIDE_8.000MM", 8.0),
            ("TOP-HOLE-16.063MM-DIAM_12.000MM", 12.0),
            ("TOP-CUT-OUTSIDE_18MM", 18.0),
            ("depth-4.0 do_pocket", 4.0),
            ("MILL: MD:-5.0", 5.0),
            ("Z-2.5", 2.5),
            ("POCKET_3P5", 3.5),
            ("Tasche Tiefe 2,5", 2.5),
            ("pocket 0.25in", 6.35),
            ("pocket 1/4in", 6.35),
            ("Pocket 1/4\" deep", 6.35),
            ("POCKET_1-4IN", 6.35),
            ("pocket ¼", 6.35),
            ("depth 1 1/2 in", 38.1),
            ("0.75in_Ply-0.500in_Pocket", 12.7),
            ("Pocket 3mm (6mm bit) 3mm deep", 3.0),
            ("slot 6mm deep", 6.0),
            ("Groove 3mm deep 18mm wide", 3.0),
            ("POCKET 3 DEEP 01", 3.0),
            ("Tasche 1 Tiefe 4", 4.0),
            ("型腔深3.15", 3.15),
            ("槽 4毫米", 4.0),
            ("4mm", 4.0),
        ];
        for (name, expected) in cases {
            let found = depth(name, Unit::Mm);
            assert!(
                matches!(found, Some(NamedDepth::Sure(depth)) if (depth - expected).abs() < 1e-9),
                "{name}: {found:?}"
            );
        }
        assert_eq!(depth("Pocket 2", Unit::Mm), Some(NamedDepth::OrCounter(2)));
        assert_eq!(depth("DEPTH_0.5", Unit::In), Some(NamedDepth::Sure(12.7)));
    }

    #[test]
    fn sizes_and_serial_numbers_are_not_depths() {
        for name in [
            "FRAESBAHN_6MM",
            "DRILL 5MM",
            "Layer 1",
            "0",
            " 1",
            "M3",
            "AM_0",
            "Holz 18",
            "2051_1P",
            "z0",
            "Pocket2",
            "Tasche12",
            "Pocket_003",
            "Pocket.001",
            "Pocket (2)",
            "Pocket ply 18mm",
            "Pocket tool 6mm",
            "2 pockets",
        ] {
            assert_eq!(depth(name, Unit::Mm), None, "{name}");
        }
        assert_eq!(depth("Pocket 2", Unit::In), None);
    }

    #[test]
    fn a_thickness_needs_its_unit() {
        for (name, expected) in [
            ("18mm Ply", Some(18.0)),
            ("Dicke 6mm", Some(6.0)),
            ("板厚3mm", Some(3.0)),
            ("SHEET_PLY_400X200", None),
        ] {
            assert_eq!(thickness(name, Unit::Mm), expected, "{name}");
        }
    }

    #[test]
    fn purposes_are_read_in_three_languages() {
        for (expected, names) in [
            (
                Purpose::Island,
                &["ISLANDS", "pocket_island", "Inseln", "孤岛"][..],
            ),
            (
                Purpose::Keep,
                &[
                    "DO_NOT_CUT",
                    "DONOTCUT",
                    "DoNotCut",
                    "no cut",
                    "Nicht fräsen",
                    "不加工",
                ],
            ),
            (
                Purpose::Through,
                &[
                    "3_TOOL_CUTTHROUGH_INSID",
                    "Ply-ThruPockets",
                    "Durchbrüche",
                    "内轮廓",
                ],
            ),
            (
                Purpose::Part,
                &["4_TOOL_CUTTHROUGH_OUTSI", "Outline", "Außenkontur", "外形"],
            ),
            (Purpose::Hole, &["Through Hole", "Bohrungen", "通孔"]),
            (
                Purpose::Profile,
                &["Ply-Contours", "Edge.Cuts", "THRU", "切割"],
            ),
            (Purpose::Sheet, &["0_SHEET_PLY_400X200", "板材"]),
            (
                Purpose::Pocket,
                &["TOP-POCKET-INSIDE_8.000MM", "Nuten", "型腔"],
            ),
            (
                Purpose::Other("the other side"),
                &[
                    "POCKET_BACK_3MM",
                    "BOTTOM-POCKET-INSIDE",
                    "Tasche Rückseite 3",
                    "背面槽",
                ],
            ),
            (Purpose::Other("annotation"), &["A-ANNO-DIMS"]),
            (Purpose::Other("engraving"), &["TOP-POCKET-ONLINE-2MM"]),
            (
                Purpose::Unstated,
                &[
                    "Sketch",
                    "Texture plate",
                    "Table",
                    "Dimple",
                    "KONSTRUKTION",
                    "Wholesale",
                ],
            ),
        ] {
            for name in names {
                assert_eq!(purpose(name), expected, "{name}");
            }
        }
    }
}
