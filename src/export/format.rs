//! The formats that can be written.

use std::path::Path;

use crate::{
    domain::Dialect,
    error::{Error, Result},
    files,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Setup sheet, to print
    Html,
    /// Setup sheet, as plain text
    Txt,
    /// Tools, cutting data and times
    Csv,
    /// Machining boundaries, a layer for each tool and depth
    Dxf,
    /// The same, as SVG
    Svg,
    /// LinuxCNC tool table
    Tbl,
    /// FreeCAD library, with its bits
    Fctl,
    /// Fusion library
    Tools,
    /// G-code for LinuxCNC
    #[value(alias = "linuxcnc")]
    Ngc,
    /// G-code for grbl, also as a file for each tool
    Grbl,
    /// G-code for Fanuc and Haas
    #[value(alias = "haas")]
    Fanuc,
    /// G-code in the machine's own dialect
    #[value(aliases = ["tap", "gcode"])]
    Nc,
    /// The part, as a part file
    Toml,
    /// The part, as a JSON part file
    Json,
}

impl Format {
    pub fn of_dialect(dialect: Dialect) -> Self {
        match dialect {
            Dialect::LinuxCnc => Self::Ngc,
            Dialect::Grbl => Self::Grbl,
            Dialect::Fanuc => Self::Fanuc,
        }
    }

    pub fn is_program(self) -> bool {
        matches!(self, Self::Ngc | Self::Grbl | Self::Fanuc | Self::Nc)
    }

    pub fn of(path: &Path) -> Result<Self> {
        let extension = files::extension(path);
        let name = if extension == "htm" {
            "html"
        } else {
            &extension
        };
        clap::ValueEnum::from_str(name, true).map_err(|_| {
            Error::new("its extension names no format")
                .fix("Use .html, .txt, .csv, .dxf, .svg, .tbl, .fctl, .tools, .ngc or .nc, or give --format")
                .in_file(path)
        })
    }
}
