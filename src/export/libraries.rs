//! The chosen tools, as other programs keep them. Each carries its own record, so that it imports
//! again unchanged.

use std::{
    io::{Cursor, Write},
    path::Path,
};

use serde_json::{Value, json};

use super::rendered::Rendered;
use crate::{
    domain::{Hand, HolderStep, LoadedTool, Placement, Settings, Substance, Tool, ToolShape},
    error::{Error, Result},
    files,
    import::INCH_TABLE_MARK,
    records::{RECORD_MARK, ToolRecord},
    text,
    units::Unit,
};

/// LinuxCNC reads no more of a line than this.
const LONGEST_LINE: usize = 250;

/// The tools of any kind of plan, with what their exports say besides.
pub struct ToolSet<'a> {
    pub name: &'a str,
    pub part: &'a str,
    pub tools: &'a [LoadedTool],
    pub settings: &'a Settings,
    pub placement: Placement,
}

/// Only the fields that are set, and in ASCII.
fn record(tool: &Tool) -> String {
    let mut fields = json!(ToolRecord::new(tool));
    if let Some(fields) = fields.as_object_mut() {
        fields.retain(|key, value| key != "loaded_in" && (key != "hand" || value != "right"));
        fields.retain(|_, value| !value.is_null() && *value != "" && *value != json!([]));
    }
    let mut record = RECORD_MARK.to_owned();
    for unit in fields.to_string().encode_utf16() {
        match u8::try_from(unit) {
            Ok(byte @ b' '..=b'~') if byte != b';' => record.push(byte.into()),
            _ => record += &format!("\\u{unit:04x}"),
        }
    }
    record
}

/// Lengths are for the machine to measure, so the table has no Z.
pub fn linuxcnc(set: &ToolSet) -> String {
    let unit = Unit::from(set.placement.unit);
    let line = |LoadedTool { tool, number, .. }: &LoadedTool| {
        let words = format!(
            "T{number} P{number} D{} ;{} ",
            text::trimmed(tool.diameter / unit.millimetres(), 6),
            tool.shape.name()
        );
        let no_presets = Tool {
            presets: Vec::new(),
            holder: Vec::new(),
            ..tool.clone()
        };
        let no_words = Tool {
            description: String::new(),
            notes: String::new(),
            location: String::new(),
            ..no_presets.clone()
        };
        let mut records = [tool, &no_presets, &no_words].into_iter().map(record);
        let fitting = records.find(|record| words.len() + record.len() <= LONGEST_LINE);
        format!("{words}{}\n", fitting.unwrap_or_default())
    };
    let mark = if unit == Unit::In {
        INCH_TABLE_MARK
    } else {
        ";In millimetres."
    };
    format!(
        "{mark} It has no lengths: measure each tool, and do not replace a table that has them.\n"
    ) + &set.tools.iter().map(line).collect::<String>()
}

/// FreeCAD looks for a library's bits in `../Bit`. Where the named file is not in such a pair of
/// folders, a pair is made beside it, and the named file gives the bits' full paths.
pub fn freecad(set: &ToolSet, path: &Path) -> Rendered {
    let folder = files::folder_of(path);
    let whole_folder = std::path::absolute(folder).unwrap_or_else(|_| folder.to_owned());
    let is_in_place = whole_folder.ends_with("Library") || folder.join("../Bit").is_dir();
    let [libraries, bits] = if is_in_place {
        [folder.to_owned(), folder.join("../Bit")]
    } else {
        ["Library", "Bit"].map(|name| folder.join(name))
    };
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let bit_file = |loaded: &LoadedTool| format!("{stem}-T{}.fctb", loaded.number);
    let pretty = |json: Value| format!("{json:#}\n").into_bytes();
    let library = |bits: &Path| {
        let entry = |loaded: &LoadedTool| json!({"nr": loaded.number, "path": bits.join(bit_file(loaded)).to_string_lossy()});
        pretty(
            json!({"label": set.name, "version": 1, "tools": set.tools.iter().map(entry).collect::<Value>()}),
        )
    };
    let mut files = Vec::new();
    if !is_in_place {
        files.push((path.to_owned(), library(&whole_folder.join("Bit"))));
    }
    files.push((
        libraries.join(path.file_name().unwrap_or_default()),
        library(Path::new("")),
    ));
    files.extend(set.tools.iter().map(|loaded| {
        (
            bits.join(bit_file(loaded)),
            pretty(freecad_bit(&loaded.tool)),
        )
    }));
    Rendered {
        files,
        folders: vec![libraries, bits],
        warnings: Vec::new(),
    }
}

fn freecad_bit(tool: &Tool) -> Value {
    let length = |length: f64| format!("{} mm", text::trimmed(length, 6));
    let mut bit = json!({
        "version": 2, "name": tool.id, "shape": "endmill.fcstd", "shape-type": "Endmill",
        "parameter": {
            "Diameter": length(tool.diameter),
            "CuttingEdgeHeight": length(tool.flute_length()),
            "Length": length(overall_length(tool)),
            "ShankDiameter": length(tool.shank.unwrap_or(tool.diameter)),
            "Flutes": tool.flutes(),
            "Material": if tool.substance == Some(Substance::Hss) { "HSS" } else { "Carbide" },
        },
        "attribute": {"Comment": record(tool)},
    });
    if tool.shape == ToolShape::BullNose {
        (bit["shape"], bit["shape-type"]) = (json!("bullnose.fcstd"), json!("Bullnose"));
        // Older versions read the first, and newer ones the second.
        bit["parameter"]["FlatRadius"] = json!(length(tool.flat_diameter() / 2.0));
        bit["parameter"]["CornerRadius"] = json!(length(tool.corner_radius()));
    }
    let angle = format!(
        "{} °",
        text::trimmed(tool.point_degrees().unwrap_or(90.0), 3)
    );
    match tool.shape {
        ToolShape::Drill | ToolShape::SpotDrill => {
            (bit["shape"], bit["shape-type"]) = (json!("drill.fcstd"), json!("Drill"));
            bit["parameter"]["TipAngle"] = json!(angle);
        }
        ToolShape::Chamfer => {
            (bit["shape"], bit["shape-type"]) = (json!("chamfer.fcstd"), json!("Chamfer"));
            bit["parameter"]["CuttingEdgeAngle"] = json!(angle);
            bit["parameter"]["TipDiameter"] = json!(length(0.0));
        }
        // FreeCAD has no shape for a face mill.
        ToolShape::Flat | ToolShape::BullNose | ToolShape::FaceMill => {}
    }
    bit
}

/// Both programs need one, and millpick does not keep it.
fn overall_length(tool: &Tool) -> f64 {
    tool.reach.unwrap_or(tool.flute_length()) + 30.0
}

pub fn fusion(set: &ToolSet) -> Result<Vec<u8>> {
    let entry = |LoadedTool {
                     tool,
                     cutting: data,
                     number,
                     least_stick_out,
                     ..
                 }: &LoadedTool| {
        let segment = |step: &HolderStep| json!({"height": step.height, "lower-diameter": step.diameter, "upper-diameter": step.diameter});
        let substance = text::name_of(&tool.substance.unwrap_or(Substance::Carbide));
        let mut entry = json!({
            "type": tool.shape.name(), "unit": "millimeters", "BMC": substance, "description": tool.id,
            "geometry": {
                "DC": tool.diameter, "LCF": tool.flute_length(), "NOF": tool.flutes(), "OAL": overall_length(tool),
                "SFDM": tool.shank.unwrap_or(tool.diameter), "LB": tool.reach.unwrap_or(*least_stick_out),
                "shoulder-length": tool.flute_length(), "HAND": tool.hand == Hand::Right, "CSP": false,
            },
            "post-process": {"number": number, "length-offset": number, "diameter-offset": number, "comment": record(tool)},
            "start-values": {"presets": [{
                "name": set.settings.material.name, "n": data.rpm, "v_f": data.feed, "v_f_plunge": data.plunge,
                "v_f_ramp": data.ramp, "use-stepover": true, "stepover": data.stepover, "use-stepdown": true, "stepdown": data.stepdown,
            }]},
        });
        if tool.shape == ToolShape::BullNose {
            entry["geometry"]["RE"] = json!(tool.corner_radius());
        }
        match tool.point_degrees() {
            Some(angle) if tool.shape == ToolShape::Chamfer => {
                entry["geometry"]["TA"] = json!(angle / 2.0)
            }
            Some(angle) => entry["geometry"]["SIG"] = json!(angle),
            None => {}
        }
        if !tool.holder.is_empty() {
            entry["holder"] = json!({"type": "holder", "unit": "millimeters", "segments": tool.holder.iter().map(segment).collect::<Value>()});
        }
        entry
    };
    let library = json!({"data": set.tools.iter().map(entry).collect::<Value>(), "version": 12});
    let zipped = || -> zip::result::ZipResult<Vec<u8>> {
        let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
        archive.start_file("tools.json", zip::write::SimpleFileOptions::default())?;
        archive.write_all(format!("{library:#}\n").as_bytes())?;
        Ok(archive.finish()?.into_inner())
    };
    zipped().map_err(|error| Error::new(format!("cannot zip the library: {error}")))
}
