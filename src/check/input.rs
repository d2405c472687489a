//! A request's texts, parsed. A faulty property keeps its place and its number: checking it gives its fault.

use super::Request;
use crate::diagnostic::{Fault, Text};
use crate::limits::MAX_ERRORS;
use crate::model::{Names, Scope};
use crate::sorting::StableSort;
use crate::source::Sources;
use crate::syntax::ast::{ModelFile, Property, PropertyFile};
use crate::syntax::rules::{Rule, parse_rules};
use crate::syntax::{Vocabulary, parse_model, parse_properties, parse_properties_with};

pub struct Input {
    pub sources: Sources,
    model: ModelFile,
    /// The property file, then each single property.
    files: Vec<PropertyFile>,
    chosen: Vec<Chosen>,
    /// Those to follow.
    pub rules: Option<Vec<Rule>>,
    /// For every property, by number. Empty for one without a name.
    pub property_names: Vec<String>,
    /// What is wrong in the properties' texts outside the properties themselves, as in a declaration.
    pub declaration_faults: Vec<Fault>,
    /// The faults that stop the whole request.
    pub errors: Vec<Fault>,
}

/// A property to check.
struct Chosen {
    /// Among all of the request's properties, from 0.
    number: u32,
    file: usize,
    /// Among that file's properties.
    place: usize,
}

impl Input {
    pub fn new(request: &Request) -> Input {
        let (model, errors) = parse_model(&request.model);
        let mut input = Input {
            sources: Sources::default(),
            model,
            files: Vec::new(),
            chosen: Vec::new(),
            rules: None,
            property_names: Vec::new(),
            declaration_faults: Vec::new(),
            errors,
        };
        input.sources.add(Text::Model, &request.model);
        input.read_properties(request);
        input.choose(request.select);
        input.declaration_faults = input.find_declaration_faults(request);
        if request.select.is_none() {
            input.choose_declaration_faults();
        }
        if let Some(text) = &request.follow {
            input.read_rules(text);
        }
        if !input.errors.is_empty() {
            input.add_unreadable_properties_to_errors();
        }
        input
    }

    fn read_rules(&mut self, text: &str) {
        self.sources.add(Text::Rules, text);
        let (rules, faults) = parse_rules(text);
        self.rules = Some(rules);
        self.errors.extend(faults);
    }

    /// None after a syntax error in the model, as names are then missing that the user has in fact declared.
    fn vocabulary(&self, request: &Request) -> Option<Vocabulary> {
        if !self.errors.is_empty() {
            return None;
        }
        let texts = std::iter::once(&request.property_file).chain(&request.properties);
        let files: Vec<PropertyFile> =
            texts.filter_map(|text| parse_properties(Text::PropertyFile, text).ok()).collect();
        let declared = Names::new(&self.model, &files).symbols.into_keys().map(str::to_owned);
        Some(declared.chain(request.constants.keys().cloned()).collect())
    }

    fn read_properties(&mut self, request: &Request) {
        let vocabulary = self.vocabulary(request);
        let parse = |name, text: &str| parse_properties_with(name, text, vocabulary.as_ref());
        self.sources.add(Text::PropertyFile, &request.property_file);
        let file = parse(Text::PropertyFile, &request.property_file).unwrap_or_else(|fault| {
            self.errors.push(fault);
            PropertyFile::default()
        });
        self.files.push(file);
        for (name, text) in (0..).map(Text::Property).zip(&request.properties) {
            self.sources.add(name, text);
            let mut file = parse(name, text)
                .unwrap_or_else(|fault| PropertyFile { other_faults: vec![fault], ..PropertyFile::default() });
            // It was given as a property, so if it holds none, its fault is that property's.
            if file.properties.is_empty() {
                file.properties.extend(file.other_faults.first().cloned().map(Property::faulty));
            }
            self.files.push(file);
        }
    }

    /// Numbers the properties, and keeps the selected one or all.
    fn choose(&mut self, select: Option<u32>) {
        for (index, file) in self.files.iter().enumerate() {
            for (place, property) in file.properties.iter().enumerate() {
                let number = self.property_names.len() as u32;
                if select.is_none_or(|select| select == number) {
                    self.chosen.push(Chosen { number, file: index, place });
                }
                self.property_names.push(property.name.as_ref().map(|name| name.text.clone()).unwrap_or_default());
            }
            let is_empty_single = index > 0 && file.properties.is_empty();
            if is_empty_single {
                self.property_names.push(String::new());
            }
        }
        let count = self.property_names.len() as u32;
        if select.is_some_and(|select| select >= count) {
            let message = format!("The selected property does not exist: there are {count}.");
            self.errors.push(Fault::general("unknown-name", message));
        }
    }

    fn find_declaration_faults(&self, request: &Request) -> Vec<Fault> {
        let mut faults: Vec<Fault> = self.files.iter().flat_map(|file| &file.other_faults).cloned().collect();
        // After a syntax error in the model, names are missing that the user has in fact declared.
        if self.errors.is_empty() && self.files.iter().any(|file| !file.declarations.is_empty()) {
            let names = self.names();
            faults.extend_from_slice(&names.clashes.declarations);
            let mut scope = Scope::new(&names, &[]);
            for constant in self.files.iter().flat_map(|file| &file.declarations.constants) {
                let Err(fault) = scope.constant(constant) else { continue };
                // A name that is given a value needs no declaration.
                let is_given =
                    fault.code == "unknown-name" && request.constants.contains_key(self.sources.text(fault.span));
                if fault.span.text != Text::Model && !is_given {
                    faults.push(fault);
                }
            }
        }
        faults.stable_sort_by_key(|fault| fault.span);
        faults.dedup_by_key(|fault| fault.span);
        faults.truncate(MAX_ERRORS);
        faults
    }

    /// Lists each as a faulty property after the real ones, so that it is reported even if nothing uses it.
    fn choose_declaration_faults(&mut self) {
        let first_number = self.property_names.len() as u32;
        let properties: Vec<Property> = self.declaration_faults.iter().cloned().map(Property::faulty).collect();
        for (number, place) in (first_number..).zip(0..properties.len()) {
            self.chosen.push(Chosen { number, file: self.files.len(), place });
        }
        self.files.push(PropertyFile { properties, ..PropertyFile::default() });
    }

    /// No property will be checked, but one pass should still name all that cannot be read.
    fn add_unreadable_properties_to_errors(&mut self) {
        let unreadable = self.properties().filter_map(|(_, property)| property.fault());
        let mut faults: Vec<Fault> = unreadable.take(MAX_ERRORS).cloned().collect();
        faults.stable_sort_by_key(|fault| fault.span);
        faults.dedup_by_key(|fault| fault.span);
        self.errors.append(&mut faults);
    }

    pub fn names(&self) -> Names<'_> {
        Names::new(&self.model, &self.files)
    }

    /// The properties to check, each with its number among all.
    pub fn properties(&self) -> impl ExactSizeIterator<Item = (u32, &Property)> {
        (0..self.chosen.len()).map(|chosen| self.property(chosen))
    }

    /// One of the properties to check, with its number among all.
    pub fn property(&self, chosen: usize) -> (u32, &Property) {
        let Chosen { number, file, place } = self.chosen[chosen];
        (number, &self.files[file].properties[place])
    }
}
