//! The text of an exported file, which is many times the size of its game, written within the limits.

use crate::budget::Charge;
use crate::diagnostic::Result;
use crate::limits::Watch;
use std::cell::RefCell;

/// The work of making one character.
const WORK_PER_BYTE: usize = 8;

/// Pays for all the files of one export, until it is dropped.
pub struct Files<'a> {
    watch: &'a Watch<'a>,
    charge: RefCell<Charge>,
}

impl<'a> Files<'a> {
    pub fn new(watch: &'a Watch<'a>) -> Files<'a> {
        Files { watch, charge: RefCell::new(watch.budget().empty_charge()) }
    }

    pub fn text(&'a self) -> Text<'a> {
        Text { files: self, text: String::new() }
    }
}

pub struct Text<'a> {
    files: &'a Files<'a>,
    text: String,
}

impl Text<'_> {
    pub fn add(&mut self, more: &str) -> Result<()> {
        self.make_room(more)?;
        self.text.push_str(more);
        Ok(())
    }

    /// The finished text, under a heading that could not be known before.
    pub fn under(mut self, heading: &str) -> Result<String> {
        self.make_room(heading)?;
        self.text.insert_str(0, heading);
        Ok(self.text)
    }

    pub fn finish(self) -> String {
        self.text
    }

    fn make_room(&mut self, more: &str) -> Result<()> {
        self.files.watch.work(WORK_PER_BYTE * more.len())?;
        self.files.charge.borrow_mut().reserve(&mut self.text, more.len())
    }
}
