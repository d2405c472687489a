//! The values given to constants, and the points that their ranges span.

use crate::diagnostic::{Fault, Result, Span, closest};
use crate::limits::MAX_SWEEP_POINTS;
use crate::model::{Datum, Given, Meaning, Mentions, Names, Type};
use crate::number::{Rational, parse_fraction, to_i32};
use crate::sorting::StableSort;
use std::collections::BTreeMap;
use std::ops::Range;

/// One constant and its values.
struct Axis {
    name: String,
    values: Vec<Datum>,
    /// The axis whose values this one takes in step, if any.
    leader: Option<String>,
    declared: Option<Span>,
}

/// Points are numbered with the last axis changing fastest. A group is a run of points that give
/// the same values to the constants of [`Sweep::group_by`].
pub struct Sweep {
    axes: Vec<Axis>,
    group_count: usize,
    group_size: usize,
}

impl Sweep {
    pub fn new(constants: &BTreeMap<String, String>, names: &Names) -> std::result::Result<Sweep, Vec<Fault>> {
        let mut axes = Vec::new();
        let mut errors = Vec::new();
        for (name, text) in constants.iter().filter(|(_, text)| !text.trim().is_empty()) {
            let (leader, text) = match constants.get_key_value(text.trim()) {
                Some((leader, values)) if leader != name => (Some(leader.clone()), values),
                _ => (None, text),
            };
            match axis(name, text, names) {
                Ok(axis) => axes.push(Axis { leader, ..axis }),
                Err(fault) => errors.push(fault),
            }
        }
        if !errors.is_empty() {
            return Err(errors);
        }
        // Ranges first, and in the order of their declarations.
        axes.stable_sort_by_key(|axis| (axis.values.len() == 1, axis.declared.is_none(), axis.declared));
        Ok(Sweep { axes, group_count: 1, group_size: 1 })
    }

    /// The axes that are mentioned, and those that one of them follows.
    fn behind(&self, mentions: &Mentions) -> Vec<String> {
        let mentioned = self.axes.iter().filter(|axis| mentions.contains(axis.name.as_str()));
        mentioned.flat_map(|axis| std::iter::once(&axis.name).chain(&axis.leader)).cloned().collect()
    }

    /// Drops the constants that are not needed.
    pub fn keep(&mut self, needed: &Mentions) {
        let kept = self.behind(needed);
        self.axes.retain(|axis| kept.contains(&axis.name));
    }

    /// Orders the points so that those which agree on the mentioned constants are adjacent.
    pub fn group_by(&mut self, mentions: &Mentions) -> Result<()> {
        let grouping = self.behind(mentions);
        self.axes.stable_sort_by_key(|axis| !grouping.contains(&axis.name));
        for axis in self.axes.iter().filter(|axis| axis.leader.is_none()) {
            let count = if grouping.contains(&axis.name) { &mut self.group_count } else { &mut self.group_size };
            *count = count.saturating_mul(axis.values.len());
        }
        if self.point_count() > MAX_SWEEP_POINTS { Err(too_many(Span::default())) } else { Ok(()) }
    }

    pub fn group_count(&self) -> usize {
        self.group_count
    }

    pub fn point_count(&self) -> usize {
        self.group_count.saturating_mul(self.group_size)
    }

    pub fn points(&self, group: usize) -> Range<usize> {
        group * self.group_size..(group + 1) * self.group_size
    }

    pub fn point(&self, mut number: usize) -> Vec<Given> {
        let mut places = BTreeMap::new();
        for axis in self.axes.iter().rev().filter(|axis| axis.leader.is_none()) {
            places.insert(&axis.name, number % axis.values.len());
            number /= axis.values.len();
        }
        let given = |axis: &Axis| {
            let place = places.get(axis.leader.as_ref().unwrap_or(&axis.name)).copied().unwrap_or(0);
            Given { name: axis.name.clone(), value: axis.values[place].clone() }
        };
        self.axes.iter().map(given).collect()
    }

    /// Warns of each constant that nothing declares and no property uses.
    pub fn unknown_constants(&self, in_properties: &Mentions, names: &Names) -> Vec<Fault> {
        let used = self.behind(in_properties);
        let leaders = self.behind(&names.constants.iter().map(|constant| constant.name.text.as_str()).collect());
        let mut warnings = Vec::new();
        for Axis { name, declared, .. } in &self.axes {
            if declared.is_some() || used.contains(name) || leaders.contains(name) {
                continue;
            }
            let fault = Fault::general(
                "unknown-constant",
                format!("`{name}` is given a value, but there is no such constant."),
            );
            warnings.push(match closest(name, names.constants.iter().map(|constant| constant.name.text.as_str())) {
                Some(near) => fault.help(format!("Did you mean `{near}`?")),
                None => fault,
            });
        }
        warnings
    }
}

fn too_many(span: Span) -> Fault {
    Fault::new("sweep-limit", span, format!("The ranges span more than the limit of {MAX_SWEEP_POINTS} points."))
        .help("Use a larger step, as in `0:10:1000`.")
}

fn axis(name: &str, text: &str, names: &Names) -> Result<Axis> {
    let (ty, declared) = open_constant(name, names)?.unzip();
    let text = text.trim().replace(['−', '–'], "-");
    let values = Values { name, text: &text, ty, span: declared.unwrap_or_default() }.read()?;
    Ok(Axis { name: name.to_owned(), values, leader: None, declared })
}

/// The type and place of a constant that is declared without a value. None if the name is not declared.
fn open_constant(name: &str, names: &Names) -> Result<Option<(Type, Span)>> {
    let refusal =
        |span, why: &str| Fault::new("constant-value", span, format!("`{name}` is given a value, but {why}."));
    match names.symbols.get(name) {
        None => Ok(None),
        Some((Meaning::Constant(constant), span)) if constant.value.is_none() => Ok(Some((constant.ty, *span))),
        Some((Meaning::Constant(_), span)) => {
            Err(refusal(*span, "it has one already")
                .help("Delete the value in its declaration to set it from outside."))
        }
        Some((_, span)) => Err(refusal(*span, "it is not a constant")),
    }
}

/// What the user wrote for one constant.
struct Values<'a> {
    name: &'a str,
    text: &'a str,
    /// None if the constant is not declared.
    ty: Option<Type>,
    span: Span,
}

impl Values<'_> {
    fn fault(&self, why: &str) -> Fault {
        Fault::new("constant-value", self.span, format!("`{}` is no value for `{}`: {why}.", self.text, self.name))
    }

    fn read(&self) -> Result<Vec<Datum>> {
        let Values { name, text, ty, span } = *self;
        match (text.parse::<bool>(), ty) {
            (Ok(truth), None | Some(Type::Bool)) => return Ok(vec![Datum::Bool(truth)]),
            (_, Some(Type::Bool)) => return Err(self.fault("it is a bool, so write `true` or `false`")),
            _ => {}
        }
        if text.contains(',') {
            let fault =
                Fault::new("decimal-comma", span, format!("The value `{text}` for `{name}` has a decimal comma."));
            return Err(fault.help(format!("Write a point: `{}`.", text.replace(',', "."))));
        }
        let numbers = self.numbers()?;
        let whole: Option<Vec<Datum>> = numbers.iter().map(|number| to_i32(number).map(Datum::Int)).collect();
        match (whole, ty) {
            (Some(whole), None | Some(Type::Int)) => Ok(whole),
            (None, Some(Type::Int)) => Err(self
                .fault("it is an int, so it must be a whole number of 32 bits")
                .help("Declare it `const double` if it is not.")),
            _ => Ok(numbers.into_iter().map(Datum::Double).collect()),
        }
    }

    fn numbers(&self) -> Result<Vec<Rational>> {
        let parts: Option<Vec<Rational>> = self.text.split(':').map(parse_fraction).collect();
        let (from, step, to) = match parts.as_deref() {
            Some([only]) => (only, &Rational::ONE, only),
            Some([from, to]) => (from, &Rational::ONE, to),
            Some([from, step, to]) => (from, step, to),
            _ => return Err(self.fault("write a number, or a range such as `0:20` or `0.1:0.1:0.5`")),
        };
        if *step <= Rational::ZERO || to < from {
            return Err(self.fault("a range is `from:to` or `from:step:to`, and goes upwards"));
        }
        match usize::try_from(((to - from) / step).floor()) {
            Ok(last) if last < MAX_SWEEP_POINTS => {
                Ok((0..=last).map(|index| from + step * Rational::from(index)).collect())
            }
            _ => Err(too_many(self.span)),
        }
    }
}
