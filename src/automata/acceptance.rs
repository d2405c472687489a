//! What an automaton asks of a run: a positive Boolean combination of demands on marked steps (Emerson and Lei).
//!
//! It is never multiplied out, so it is about as long as the formula.

index!(
    /// A set of the steps of a run.
    MarkId
);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Acceptance {
    /// Infinitely many steps have the mark.
    Often(MarkId),
    /// From some step on, all have it.
    Finally(MarkId),
    /// Of no parts, or of several that are neither `All` nor constant. Likewise `Any`.
    All(Vec<Acceptance>),
    Any(Vec<Acceptance>),
}

use Acceptance::{All, Any, Finally, Often};

impl Acceptance {
    pub const TRUE: Acceptance = All(Vec::new());
    pub const FALSE: Acceptance = Any(Vec::new());

    pub fn all(parts: impl IntoIterator<Item = Acceptance>) -> Acceptance {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                All(inner) => flat.extend(inner),
                Any(inner) if inner.is_empty() => return Acceptance::FALSE,
                other => flat.push(other),
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { All(flat) }
    }

    pub fn any(parts: impl IntoIterator<Item = Acceptance>) -> Acceptance {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Any(inner) => flat.extend(inner),
                All(inner) if inner.is_empty() => return Acceptance::TRUE,
                other => flat.push(other),
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { Any(flat) }
    }

    /// The number of demands in it.
    pub fn size(&self) -> usize {
        match self {
            Often(_) | Finally(_) => 1,
            All(parts) | Any(parts) => parts.iter().map(Acceptance::size).sum(),
        }
    }

    /// What is left once some demands are known to be met or not.
    pub fn given(&self, known: &impl Fn(&Acceptance) -> Option<bool>) -> Acceptance {
        match self {
            All(parts) => Acceptance::all(parts.iter().map(|part| part.given(known))),
            Any(parts) => Acceptance::any(parts.iter().map(|part| part.given(known))),
            demand => match known(demand) {
                Some(true) => Acceptance::TRUE,
                Some(false) => Acceptance::FALSE,
                None => demand.clone(),
            },
        }
    }

    /// Shows `each` the mark of every demand.
    pub fn each_mark(&self, each: &mut impl FnMut(MarkId)) {
        match self {
            Often(mark) | Finally(mark) => each(*mark),
            All(parts) | Any(parts) => parts.iter().for_each(|part| part.each_mark(each)),
        }
    }

    /// Whether a run is accepted in which, from some step on, all steps have just these marks.
    pub fn holds_with(&self, has: &impl Fn(MarkId) -> bool) -> bool {
        match self {
            Often(mark) | Finally(mark) => has(*mark),
            All(parts) => parts.iter().all(|part| part.holds_with(has)),
            Any(parts) => parts.iter().any(|part| part.holds_with(has)),
        }
    }

    /// A few marks such that any run that meets them all infinitely often is accepted. None if there are none such.
    pub fn marks_to_visit(&self) -> Option<Vec<MarkId>> {
        match self {
            Often(mark) => Some(vec![*mark]),
            Finally(_) => None,
            Any(parts) => parts.iter().filter_map(Acceptance::marks_to_visit).min_by_key(Vec::len),
            All(parts) => {
                let mut marks = parts.iter().map(Acceptance::marks_to_visit).collect::<Option<Vec<_>>>()?.concat();
                marks.sort_unstable();
                marks.dedup();
                Some(marks)
            }
        }
    }

    /// The marks that every accepted run plainly has from some step on.
    pub fn marks_to_keep(&self) -> Vec<MarkId> {
        match self {
            Finally(mark) => vec![*mark],
            All(parts) => parts.iter().flat_map(Acceptance::marks_to_keep).collect(),
            Often(_) | Any(_) => Vec::new(),
        }
    }

    /// The mark of the first `Finally`.
    pub fn first_lasting(&self) -> Option<MarkId> {
        match self {
            Often(_) => None,
            Finally(mark) => Some(*mark),
            All(parts) | Any(parts) => parts.iter().find_map(Acceptance::first_lasting),
        }
    }

    /// Whether it asks for several things infinitely often, which need not come at the same step.
    pub fn asks_for_several(&self) -> bool {
        match self {
            Often(_) | Finally(_) => false,
            All(parts) if parts.iter().filter(|part| part.has_often()).count() > 1 => true,
            All(parts) | Any(parts) => parts.iter().any(Acceptance::asks_for_several),
        }
    }

    fn has_often(&self) -> bool {
        match self {
            Often(_) => true,
            Finally(_) => false,
            All(parts) | Any(parts) => parts.iter().any(Acceptance::has_often),
        }
    }
}
