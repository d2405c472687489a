//! The two sides of a zero-sum game, and which players are on each.

/// A coalition, or everyone else, by what it does to the value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Minimiser,
    Maximiser,
}

impl Side {
    pub const BOTH: [Side; 2] = [Side::Maximiser, Side::Minimiser];

    #[inline]
    pub fn opponent(self) -> Side {
        match self {
            Side::Maximiser => Side::Minimiser,
            Side::Minimiser => Side::Maximiser,
        }
    }
}

/// Each player's side.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sides(Vec<Side>);

impl Sides {
    /// The sides of the players numbered below `players`.
    pub fn new(players: usize, maximises: impl Fn(usize) -> bool) -> Sides {
        let side = |player| if maximises(player) { Side::Maximiser } else { Side::Minimiser };
        Sides((0..players).map(side).collect())
    }

    /// The same, with every owner that is not a player on the minimiser's side.
    pub fn with_nobody_minimising(mut self) -> Sides {
        self.0.resize(usize::from(u8::MAX) + 1, Side::Minimiser);
        self
    }

    /// An owner that is not a player maximises. In most games it has no real choice.
    #[inline]
    pub fn of(&self, owner: u8) -> Side {
        self.0.get(usize::from(owner)).copied().unwrap_or(Side::Maximiser)
    }
}
