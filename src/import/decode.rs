//! Bytes into text, however they were saved, and telling a file of another type for what it is.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, GBK, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Error, Result};

pub const STEP: &str = "a STEP model";

pub struct Text {
    /// With `\n` line ends and no byte-order mark.
    pub text: String,
    /// Says which code page was guessed, if one was.
    pub warning: Option<String>,
}

pub fn empty() -> Error {
    Error::new("the file is empty").fix("Save or export it again")
}

/// Decodes a file that should be `expected`, such as "a DXF drawing".
pub fn text(bytes: &[u8], expected: &str) -> Result<Text> {
    text_declaring(bytes, expected, None)
}

/// As `text`, for a format that names its code page. Many writers name one and write UTF-8, so that
/// is tried first.
pub fn text_declaring(
    bytes: &[u8],
    expected: &str,
    declared: Option<&'static Encoding>,
) -> Result<Text> {
    if let Some(kind) = binary_kind(bytes).filter(|&kind| kind != expected) {
        return Err(wrong_type(kind, expected));
    }
    let (mut text, mut warning) = (utf_32(bytes), None);
    let text = text.take().unwrap_or_else(|| {
        let encoding = unicode_form(bytes).or(declared).unwrap_or_else(|| {
            let guess = guess_code_page(bytes);
            warning = Some(format!(
                "The file is not clean Unicode, and was read as {}. Save it as UTF-8 if names look wrong.",
                guess.name()
            ));
            guess
        });
        encoding.decode(bytes).0.into_owned()
    });
    // DOS ended a file with Ctrl-Z, and some copies pad with zeros.
    let mut text = text
        .trim_start_matches('\u{feff}')
        .trim_end_matches(['\0', '\u{1a}'])
        .to_owned();
    if text.contains('\r') {
        text = text
            .replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', "\n");
    }
    let opening: String = text
        .trim_start()
        .chars()
        .take(200)
        .collect::<String>()
        .to_lowercase();
    match opening.as_str() {
        "" => Err(empty()),
        _ if opening.starts_with("<!doctype html") || opening.starts_with("<html") => {
            Err(Error::new(format!("this file is HTML, not {expected}"))
                .fix("Download the raw file, not the web page that shows it"))
        }
        _ if opening.starts_with("version https://git-lfs") => Err(Error::new(format!(
            "this file is a Git LFS pointer, not {expected}"
        ))
        .fix("Fetch the file itself")),
        _ if text.contains('\0') => Err(wrong_type("binary data", expected)),
        _ => Ok(Text { text, warning }),
    }
}

pub fn wrong_type(kind: &str, expected: &str) -> Error {
    Error::new(format!("this file is {kind}, not {expected}"))
        .fix("Export it again in that format, or correct its extension")
}

pub fn binary_kind(bytes: &[u8]) -> Option<&'static str> {
    const SIGNATURES: [(&[u8], &str); 8] = [
        (b"PK\x03\x04", "a zip archive"),
        (b"%PDF-", "a PDF document"),
        (b"\x89PNG", "a PNG picture"),
        (b"\xff\xd8\xff", "a JPEG picture"),
        (b"\x1f\x8b", "compressed with gzip"),
        (b"\xd0\xcf\x11\xe0", "an old Office or CAD document"),
        (b"ISO-10303-21", STEP),
        (b"SQLite format 3", "an SQLite database"),
    ];
    let is_dwg = bytes.starts_with(b"AC10") && bytes.get(6) == Some(&0);
    is_dwg.then_some("a DWG drawing").or_else(|| {
        SIGNATURES
            .iter()
            .find(|(start, _)| bytes.starts_with(start))
            .map(|(_, kind)| *kind)
    })
}

fn utf_32(bytes: &[u8]) -> Option<String> {
    let read: fn([u8; 4]) -> u32 = match bytes.first_chunk::<4>()? {
        [0xff, 0xfe, 0, 0] => u32::from_le_bytes,
        [0, 0, 0xfe, 0xff] => u32::from_be_bytes,
        _ => return None,
    };
    bytes
        .as_chunks::<4>()
        .0
        .iter()
        .map(|&unit| char::from_u32(read(unit)))
        .collect()
}

fn unicode_form(bytes: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return Some(encoding);
    }
    let start = &bytes[..bytes.len().min(400)];
    let zeros_at = |parity: usize| {
        start
            .iter()
            .skip(parity)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    match (zeros_at(0), zeros_at(1)) {
        (even, odd) if odd > start.len() / 4 && even < odd / 8 + 1 => Some(UTF_16LE),
        (even, odd) if even > start.len() / 4 && odd < even / 8 + 1 => Some(UTF_16BE),
        _ => std::str::from_utf8(bytes).is_ok().then_some(UTF_8),
    }
}

/// A few names are too little for the detector, so the two commonest cases are tried first.
pub fn guess_code_page(bytes: &[u8]) -> &'static Encoding {
    let sound: usize = bytes
        .utf8_chunks()
        .map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count())
        .sum();
    let stray = bytes
        .utf8_chunks()
        .filter(|chunk| !chunk.invalid().is_empty())
        .count();
    if sound >= 4 * stray {
        return UTF_8;
    }
    let runs = || bytes.split(u8::is_ascii).filter(|run| !run.is_empty());
    let is_common_hanzi = |pair: &[u8]| matches!(pair, [0xa1..=0xa9 | 0xb0..=0xd7, 0xa1..=0xfe]);
    if runs().all(|run| run.chunks(2).all(is_common_hanzi)) {
        return GBK;
    }
    if runs().all(|run| run.len() <= 2) && runs().any(|run| run.len() == 1) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(None, Utf8Detection::Deny)
}
