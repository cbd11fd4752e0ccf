//! One entity: its kind and its fields, and errors that say where it is.

use super::exchange::{File, Id, after_blanks};
use crate::error::{Error, Result};

const MAX_LIST_NESTING: usize = 16;
/// No sound chain of references is longer, so a longer one leads back to itself.
pub const MAX_DEPTH: usize = 32;

#[derive(Debug, Clone, PartialEq)]
pub enum Value {
    Absent,
    Number(f64),
    Reference(Id),
    Text(String),
    /// Such as `.T.` or `.MILLI.`, without the dots.
    Word(String),
    List(Vec<Value>),
}

pub struct Entity<'a> {
    pub id: Id,
    file: &'a File<'a>,
    offset: usize,
    /// A complex entity has several, each with the fields that its kind adds.
    parts: Vec<(String, Vec<Value>)>,
}

/// A value, with the entity to blame for it.
#[derive(Clone, Copy)]
pub struct Field<'e, 'a> {
    owner: &'e Entity<'a>,
    value: &'e Value,
}

impl<'a> Entity<'a> {
    /// Of a complex entity, the first of its kinds.
    pub fn kind(&self) -> &str {
        self.parts.first().map_or("", |(kind, _)| kind)
    }

    pub fn is(&self, kind: &str) -> bool {
        self.parts.iter().any(|(own, _)| own == kind)
    }

    pub fn is_complex(&self) -> bool {
        self.parts.len() > 1
    }

    pub fn field(&self, index: usize) -> Field<'_, 'a> {
        self.field_of(self.kind(), index)
    }

    pub fn field_of(&self, kind: &str, index: usize) -> Field<'_, 'a> {
        let fields = self
            .parts
            .iter()
            .find(|(own, _)| own == kind)
            .map(|(_, fields)| fields);
        Field {
            owner: self,
            value: fields
                .and_then(|fields| fields.get(index))
                .unwrap_or(&Value::Absent),
        }
    }

    /// A field that `kind` adds. A simple entity has those of its supertypes first, of which there
    /// are `inherited`.
    pub fn own_field(&self, kind: &str, inherited: usize, index: usize) -> Field<'_, 'a> {
        if self.is_complex() {
            self.field_of(kind, index)
        } else {
            self.field(inherited + index)
        }
    }

    pub fn fault(&self, cause: impl Into<String>) -> Error {
        Error::new(cause)
            .at(format!(
                "#{} {} at line {}",
                self.id,
                crate::text::cut(self.kind(), 60),
                self.file.line_at(self.offset)
            ))
            .fix("Export the model again, or export it as STL")
    }

    pub fn not_understood(&self, as_what: &str) -> Error {
        self.fault(format!("it is not understood as {as_what}"))
    }

    /// One step further along a chain of references.
    pub fn deeper(&self, depth: usize) -> Result<usize> {
        if depth >= MAX_DEPTH {
            return Err(self.fault(format!(
                "it refers to itself, or is nested over the limit of {MAX_DEPTH} deep"
            )));
        }
        Ok(depth + 1)
    }
}

impl<'e, 'a> Field<'e, 'a> {
    fn expected(self, what: &str) -> Error {
        self.owner
            .fault(format!("a field that should be {what} is not"))
    }

    pub fn is_absent(self) -> bool {
        *self.value == Value::Absent
    }

    pub fn number(self) -> Result<f64> {
        match self.value {
            Value::Number(number) if number.is_finite() => Ok(*number),
            _ => Err(self.expected("a number")),
        }
    }

    /// Empty unless it is one.
    pub fn text(self) -> &'e str {
        match self.value {
            Value::Text(text) | Value::Word(text) => text,
            _ => "",
        }
    }

    pub fn is_true(self) -> bool {
        self.text() != "F"
    }

    pub fn list(self) -> Result<impl Iterator<Item = Self> + use<'e, 'a>> {
        match self.value {
            Value::List(values) => Ok(values.iter().map(move |value| Self { value, ..self })),
            _ => Err(self.expected("a list")),
        }
    }

    pub fn numbers(self) -> Result<Vec<f64>> {
        self.list()?.map(Self::number).collect()
    }

    pub fn id(self) -> Option<Id> {
        if let Value::Reference(id) = self.value {
            Some(*id)
        } else {
            None
        }
    }

    pub fn entity(self) -> Result<Entity<'a>> {
        let id = self.id().ok_or_else(|| self.expected("a reference"))?;
        self.owner.file.get(id).unwrap_or_else(|| {
            Err(self
                .owner
                .fault(format!("it refers to #{id}, which is not in the file")))
        })
    }

    pub fn entities(self) -> Result<Vec<Entity<'a>>> {
        self.list()?.map(Self::entity).collect()
    }
}

pub struct Parser {
    /// Without line ends, which may stand anywhere and mean nothing.
    text: String,
    at: usize,
    is_too_deep: bool,
}

impl Parser {
    pub fn new(text: &str) -> Self {
        Self {
            text: text.replace('\n', ""),
            at: 0,
            is_too_deep: false,
        }
    }

    pub fn entity<'a>(mut self, file: &'a File, id: Id, offset: usize) -> Result<Entity<'a>> {
        let mut entity = Entity {
            id,
            file,
            offset,
            parts: Vec::new(),
        };
        let is_complex = self.take('(');
        loop {
            let kind = self.word();
            let fields = self.list(0);
            let is_sound = fields.is_some();
            entity.parts.push((kind, fields.unwrap_or_default()));
            if self.is_too_deep {
                return Err(entity.fault(format!(
                    "its lists are nested over the limit of {MAX_LIST_NESTING} deep"
                )));
            } else if !is_sound {
                return Err(entity.fault("its fields cannot be read"));
            } else if !is_complex || self.take(')') {
                return Ok(entity);
            }
        }
    }

    fn rest(&mut self) -> &str {
        self.at = after_blanks(&self.text, self.at);
        &self.text[self.at..]
    }

    fn take(&mut self, sign: char) -> bool {
        let is_there = self.rest().starts_with(sign);
        self.at += usize::from(is_there);
        is_there
    }

    fn take_while(&mut self, belongs: fn(char) -> bool) -> &str {
        let length = self
            .rest()
            .find(|letter: char| !belongs(letter))
            .unwrap_or(self.text.len() - self.at);
        self.at += length;
        &self.text[self.at - length..self.at]
    }

    fn word(&mut self) -> String {
        self.take_while(|letter| letter.is_ascii_alphanumeric() || letter == '_')
            .to_ascii_uppercase()
    }

    fn list(&mut self, nesting: usize) -> Option<Vec<Value>> {
        self.is_too_deep |= nesting > MAX_LIST_NESTING;
        if self.is_too_deep || !self.take('(') {
            return None;
        }
        let mut values = Vec::new();
        while !self.take(')') {
            if !values.is_empty() && !self.take(',') {
                return None;
            }
            values.push(self.value(nesting)?);
        }
        Some(values)
    }

    fn value(&mut self, nesting: usize) -> Option<Value> {
        Some(match self.rest().chars().next()? {
            '(' => Value::List(self.list(nesting + 1)?),
            '\'' => Value::Text(self.string()?),
            '$' | '*' => {
                self.at += 1;
                Value::Absent
            }
            '#' => {
                self.at += 1;
                Value::Reference(
                    self.take_while(|digit| digit.is_ascii_digit())
                        .parse()
                        .ok()?,
                )
            }
            '.' if self.text[self.at + 1..]
                .starts_with(|letter: char| letter.is_ascii_alphabetic()) =>
            {
                self.at += 1;
                let word = self.word();
                self.take('.').then_some(Value::Word(word))?
            }
            // A typed value, such as LENGTH_MEASURE(25.4), is its value.
            letter if letter.is_ascii_alphabetic() => {
                self.word();
                self.list(nesting + 1)?.pop()?
            }
            _ => Value::Number(
                self.take_while(|sign| sign.is_ascii_digit() || "+-.eE".contains(sign))
                    .parse()
                    .ok()?,
            ),
        })
    }

    fn string(&mut self) -> Option<String> {
        let mut pieces = Vec::new();
        while self.text[self.at..].starts_with('\'') {
            let length = self.text[self.at + 1..].find('\'')?;
            pieces.push(unescaped(&self.text[self.at + 1..self.at + 1 + length]));
            self.at += length + 2;
        }
        Some(pieces.join("'"))
    }
}

/// Characters beyond ASCII are written as `\X2\578B8154\X0\`.
fn unescaped(text: &str) -> String {
    let mut parts = text.split("\\X2\\");
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (digits, rest) = part.split_once("\\X0\\").unwrap_or(("", part));
        let units = digits
            .as_bytes()
            .chunks(4)
            .filter_map(|unit| u16::from_str_radix(str::from_utf8(unit).ok()?, 16).ok());
        plain.extend(char::decode_utf16(units).flatten());
        plain.push_str(rest);
    }
    plain
}
