//! A DXF file, text or binary, as records of numbered values.

use std::borrow::Cow;

use encoding_rs::Encoding;

use crate::{
    error::{Error, Result},
    geometry::{Point, Point3},
    import::decode,
    text,
};

const BINARY_MARK: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";
const MAX_RECORDS: usize = 1_000_000;
const MAX_VALUES: usize = 12_000_000;

#[derive(Debug)]
enum Value {
    Number(f64),
    Text(Box<str>),
}

/// An entity, a table entry or the start of a section: a group 0 and what follows it.
#[derive(Debug, Default)]
pub struct Record {
    pub kind: Box<str>,
    /// The line of a text file, or the byte of a binary one.
    place: (&'static str, usize),
    values: Vec<(u16, Value)>,
}

impl Record {
    /// An entity that is written inside another.
    pub fn of_numbers(kind: &str, numbers: impl IntoIterator<Item = (u16, f64)>) -> Self {
        Self {
            kind: kind.into(),
            values: numbers
                .into_iter()
                .map(|(code, number)| (code, Value::Number(number)))
                .collect(),
            ..Self::default()
        }
    }

    pub fn place(&self) -> String {
        format!("{} at {} {}", self.kind, self.place.0, self.place.1)
    }

    pub fn text(&self, code: u16) -> &str {
        let text =
            |(other, value): &'_ (u16, Value)| matches!(value, Value::Text(_)) && *other == code;
        match self.values.iter().find(|group| text(group)) {
            Some((_, Value::Text(text))) => text,
            _ => "",
        }
    }

    /// The numbers with their codes, in the file's order.
    pub fn numbers(&self) -> impl Iterator<Item = (u16, f64)> + '_ {
        self.values.iter().filter_map(|(code, value)| {
            if let Value::Number(number) = value {
                Some((*code, *number))
            } else {
                None
            }
        })
    }

    pub fn all(&self, code: u16) -> impl Iterator<Item = f64> + '_ {
        self.numbers()
            .filter(move |&(other, _)| other == code)
            .map(|(_, number)| number)
    }

    pub fn number_or(&self, code: u16, default: f64) -> f64 {
        self.all(code).next().unwrap_or(default)
    }

    pub fn number(&self, code: u16) -> f64 {
        self.number_or(code, 0.0)
    }

    pub fn has_flag(&self, code: u16, flag: i64) -> bool {
        self.number(code) as i64 & flag != 0
    }

    pub fn point(&self, code: u16) -> Point {
        Point::new(self.number(code), self.number(code + 10))
    }

    pub fn point_3d(&self, code: u16) -> Point3 {
        self.point(code).extend(self.number(code + 20))
    }

    pub fn points(&self, code: u16) -> Vec<Point3> {
        let heights = self.all(code + 20).chain(std::iter::repeat(0.0));
        self.all(code)
            .zip(self.all(code + 10))
            .zip(heights)
            .map(|((x, y), z)| Point3::new(x, y, z))
            .collect()
    }

    /// The number that follows a header variable's name.
    pub fn variable(&self, name: &str) -> Option<f64> {
        let at = self.values.iter().position(|(code, value)| {
            *code == 9 && matches!(value, Value::Text(text) if &**text == name)
        })?;
        if let (_, Value::Number(number)) = self.values.get(at + 1)? {
            Some(*number)
        } else {
            None
        }
    }
}

#[derive(Default)]
struct Records {
    list: Vec<Record>,
    values: usize,
}

impl Records {
    fn push(&mut self, code: u16, value: Value, place: (&'static str, usize)) -> Result<()> {
        self.values += 1;
        if self.list.len() > MAX_RECORDS || self.values > MAX_VALUES {
            return Err(Error::new(format!(
                "the drawing is over the limit of {MAX_RECORDS} entities or {MAX_VALUES} values"
            ))
            .fix("Export only what is to be cut"));
        }
        match (code, value, self.list.last_mut()) {
            (0, Value::Text(kind), last) => {
                last.into_iter()
                    .for_each(|record| record.values.shrink_to_fit());
                self.list.push(Record {
                    kind: kind.trim().to_uppercase().into(),
                    place,
                    values: Vec::new(),
                });
            }
            (_, value, Some(record)) => record.values.push((code, value)),
            _ => {}
        }
        Ok(())
    }

    fn is_ended(&self) -> bool {
        self.list
            .last()
            .is_some_and(|record| &*record.kind == "EOF")
    }
}

/// The codes that geometry uses. The rest are skipped unread, so that a fault in one does no harm.
fn is_number(code: u16) -> bool {
    matches!(code, 10..=79 | 90..=99 | 210..=239)
}

fn is_text(code: u16) -> bool {
    matches!(code, 0 | 2 | 6 | 8 | 9)
}

pub fn parse(bytes: &[u8]) -> Result<Vec<Record>> {
    let declared = declared_code_page(bytes);
    match bytes.strip_prefix(BINARY_MARK) {
        Some(body) => binary(body, declared),
        None => lines(&decode::text_declaring(bytes, "a DXF drawing", declared)?.text),
    }
}

fn declared_code_page(bytes: &[u8]) -> Option<&'static Encoding> {
    let header = String::from_utf8_lossy(&bytes[..bytes.len().min(4096)]).to_uppercase();
    let digits: String = header
        .split_once("ANSI_")?
        .1
        .chars()
        .take_while(char::is_ascii_digit)
        .collect();
    let label = match digits.as_str() {
        "932" => "shift_jis".into(),
        "936" => "gbk".into(),
        "949" => "euc-kr".into(),
        "950" => "big5".into(),
        _ => format!("windows-{digits}"),
    };
    Encoding::for_label(label.as_bytes())
}

/// Older versions write a character that their code page lacks as `\U+578B`.
fn unescaped(text: &str) -> Box<str> {
    let mut parts = text.split("\\U+");
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        match part
            .get(..4)
            .and_then(|digits| u32::from_str_radix(digits, 16).ok())
            .and_then(char::from_u32)
        {
            Some(character) => plain.extend([character].into_iter().chain(part[4..].chars())),
            None => plain.extend(["\\U+", part]),
        }
    }
    plain.into()
}

fn lines(text: &str) -> Result<Vec<Record>> {
    let mut records = Records::default();
    let mut lines = text.lines().zip(1..);
    while let Some((code, line)) = lines.find(|(code, _)| !code.trim().is_empty()) {
        let Ok(code) = code
            .trim()
            .parse::<i32>()
            .map(|code| u16::try_from(code).unwrap_or(u16::MAX))
        else {
            if records.list.is_empty() {
                return Err(decode::wrong_type(
                    "some other kind of text",
                    "a DXF drawing",
                ));
            }
            return Err(Error::new(format!(
                "\"{}\" stands where a group code should",
                text::cut(code.trim(), 30)
            ))
            .at(format!("line {line}"))
            .fix("Export the drawing again"));
        };
        let Some((value, _)) = lines.next() else {
            break;
        };
        if is_text(code) {
            records.push(code, Value::Text(unescaped(value.trim())), ("line", line))?;
        } else if is_number(code) {
            let value = if value.contains(',') {
                Cow::from(value.replace(',', "."))
            } else {
                value.into()
            };
            records.push(
                code,
                Value::Number(value.trim().parse().unwrap_or(f64::NAN)),
                ("line", line),
            )?;
        }
        if records.is_ended() {
            break;
        }
    }
    Ok(records.list)
}

fn binary(body: &[u8], declared: Option<&'static Encoding>) -> Result<Vec<Record>> {
    // The first group is 0 and "SECTION", which shows whether codes take one byte or two.
    let has_wide_codes = body.get(1) == Some(&0);
    let mut records = Records::default();
    let mut rest = body;
    while !records.is_ended() {
        let place = ("byte", BINARY_MARK.len() + body.len() - rest.len());
        let Some((code, value)) = binary_group(&mut rest, has_wide_codes, declared) else {
            break;
        };
        if is_text(code) || is_number(code) {
            records.push(code, value, place)?;
        }
    }
    Ok(records.list)
}

fn take<const N: usize>(rest: &mut &[u8]) -> Option<[u8; N]> {
    let (taken, after) = rest.split_first_chunk()?;
    *rest = after;
    Some(*taken)
}

fn binary_group(
    rest: &mut &[u8],
    has_wide_codes: bool,
    declared: Option<&'static Encoding>,
) -> Option<(u16, Value)> {
    let narrow = if has_wide_codes {
        u8::MAX
    } else {
        take::<1>(rest)?[0]
    };
    let code = if narrow == u8::MAX {
        u16::from_le_bytes(take(rest)?)
    } else {
        narrow.into()
    };
    let number = match code {
        10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => {
            f64::from_le_bytes(take(rest)?)
        }
        60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => {
            i16::from_le_bytes(take(rest)?).into()
        }
        90..=99 | 420..=429 | 440..=459 | 1071 => i32::from_le_bytes(take(rest)?).into(),
        160..=169 => i64::from_le_bytes(take(rest)?) as f64,
        290..=299 => take::<1>(rest)?[0].into(),
        310..=319 | 1004 => {
            let [length] = take(rest)?;
            *rest = rest.get(length.into()..)?;
            0.0
        }
        _ => {
            let (bytes, after) = rest.split_at(rest.iter().position(|&byte| byte == 0)?);
            *rest = &after[1..];
            let in_code_page = |_| {
                declared
                    .unwrap_or_else(|| decode::guess_code_page(bytes))
                    .decode(bytes)
                    .0
            };
            return Some((
                code,
                Value::Text(unescaped(
                    &std::str::from_utf8(bytes).map_or_else(in_code_page, Cow::from),
                )),
            ));
        }
    };
    Some((code, Value::Number(number)))
}
