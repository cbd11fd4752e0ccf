//! The value that an element declares for each property, by CSS's order of precedence.

use roxmltree::Node;
use simplecss::{
    AttributeOperator, Declaration, DeclarationTokenizer, Element, PseudoClass, StyleSheet,
};

/// The weakest first.
pub struct Declared<'a>(Vec<Declaration<'a>>);

impl<'a> Declared<'a> {
    pub fn new(node: Node<'a, 'a>, sheet: &StyleSheet<'a>) -> Self {
        let attributes = node.attributes().map(|attribute| Declaration {
            name: attribute.name(),
            value: attribute.value(),
            important: false,
        });
        // The sheet has its rules in order of specificity.
        let rules = sheet
            .rules
            .iter()
            .filter(|rule| rule.selector.matches(&Selectable(node)));
        let inline = node
            .attribute("style")
            .unwrap_or_default()
            .split(';')
            .filter_map(declaration);
        let mut all: Vec<Declaration> = attributes
            .chain(rules.flat_map(|rule| rule.declarations.iter().copied()))
            .chain(inline)
            .collect();
        all.sort_by_key(|declaration| declaration.important);
        Self(all)
    }

    /// Nothing also where it is inherited.
    pub fn get(&self, property: &str) -> Option<&'a str> {
        let strongest = self
            .0
            .iter()
            .rfind(|declaration| declaration.name.eq_ignore_ascii_case(property))?;
        Some(strongest.value.trim()).filter(|value| !["", "inherit"].contains(value))
    }

    pub fn is(&self, property: &str, value: &str) -> bool {
        self.get(property)
            .is_some_and(|own| own.eq_ignore_ascii_case(value))
    }
}

/// One at a time, since the tokenizer gives up at the first that it does not understand.
fn declaration(text: &str) -> Option<Declaration<'_>> {
    let (name, value) = text.split_once(':')?;
    if text.contains("/*") {
        return DeclarationTokenizer::from(text).next();
    }
    let plain = value.trim().strip_suffix("!important");
    Some(Declaration {
        name: name.trim(),
        value: plain.unwrap_or(value),
        important: plain.is_some(),
    })
}

struct Selectable<'a>(Node<'a, 'a>);

impl Element for Selectable<'_> {
    fn parent_element(&self) -> Option<Self> {
        self.0.parent_element().map(Self)
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.0.prev_sibling_element().map(Self)
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.0.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator<'_>) -> bool {
        self.0
            .attribute(name)
            .is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass<'_>) -> bool {
        class == PseudoClass::FirstChild && self.prev_sibling_element().is_none()
    }
}
