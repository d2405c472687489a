//! Tells the operators of properties from names. A model may call a variable `F` or `R`, so a letter is an
//! operator where a name could not be followed by what follows, or where nothing has that name.

use super::ast::Function;
use super::expression::{infix, relation};
use super::lexer::Token;
use super::parser::Parser;

/// How many tokens of a bound or a threshold are looked at. After a longer one, only the declared names decide.
const LOOKAHEAD: usize = 256;

impl Parser<'_> {
    /// Whether the word here is followed by what a temporal operator takes: perhaps a bound, and an operand.
    pub(super) fn has_temporal_operand(&self) -> bool {
        let is_free = self.in_path && !self.may_be_name(self.word());
        match self.ahead(1) {
            Token::OpenSquare => true,
            Token::Minus | Token::Implies => is_free,
            token if relation(token).is_some() => self.bound_and_operand_follow(is_free),
            _ => self.starts_operand(1, is_free),
        }
    }

    /// `U`, `W` and `R` are taken for infix operators, unless what stands before `is_free` of any other meaning.
    pub(super) fn starts_operand(&self, count: usize, is_free: bool) -> bool {
        use Token::*;
        match self.word_ahead(count) {
            "R" if self.starts_query_at(count) => true,
            word @ ("U" | "W" | "R") => is_free && self.may_be_name(word),
            _ => matches!(self.ahead(count), Word | Quoted | Open | OpenCoalition | Not | Integer | Decimal),
        }
    }

    /// Whether the relation after this word has a sum after it, and then an operand. Outside a path, one on the
    /// next line is the next property.
    fn bound_and_operand_follow(&self, is_free: bool) -> bool {
        let mut depth = 0;
        for count in 2..LOOKAHEAD {
            let ends_operand = match self.ahead(count) {
                Token::Open => {
                    depth += 1;
                    false
                }
                Token::Close if depth > 0 => {
                    depth -= 1;
                    true
                }
                Token::Word => {
                    let word = self.word_ahead(count);
                    self.ahead(count + 1) != Token::Open || (Function::named(word).is_none() && word != "func")
                }
                Token::Integer | Token::Decimal => true,
                Token::Plus | Token::Minus | Token::Times | Token::Divide | Token::Power => false,
                Token::End => return false,
                _ if depth > 0 => false,
                _ => return false,
            };
            let has_operand = self.starts_operand(count + 1, is_free) || (is_free && self.is_sign(self.at + count + 1));
            if ends_operand && depth == 0 && has_operand {
                return self.in_path || !self.starts_line_at(self.at + count + 1);
            }
        }
        is_free
    }

    /// Whether a token is a minus that is spaced like the sign of what follows, as in `2 -x`.
    pub(super) fn is_sign(&self, index: usize) -> bool {
        let [before, minus, after] = [index - 1, index, index + 1].map(|index| self.lexeme(index));
        minus.token == Token::Minus && before.span.end < minus.span.start && minus.span.end == after.span.start
    }

    /// Whether the word so many tokens ahead is followed by what only the operator of a query can be.
    pub(super) fn starts_query_at(&self, count: usize) -> bool {
        let has_direction = matches!(self.word_ahead(count + 1), "min" | "max") && self.ahead(count + 2) != Token::Open;
        self.ahead(count + 1) == Token::OpenCurly
            || has_direction
            || self.asks_at(count)
            || self.has_threshold_at(count)
    }

    /// Whether `=?` follows the word so many tokens ahead.
    pub(super) fn asks_at(&self, count: usize) -> bool {
        self.ahead(count + 1) == Token::Equal && self.ahead(count + 2) == Token::Question
    }

    /// Whether a relation, a bound and `[` follow the word so many tokens ahead. The bound need not be well-formed.
    pub(super) fn has_threshold_at(&self, word: usize) -> bool {
        use Token::*;
        let is_free = !self.may_be_name(self.word_ahead(word));
        if relation(self.ahead(word + 1)).is_none() && !(is_free && self.ahead(word + 1) == Implies) {
            return false;
        }
        let mut depth = 0;
        for count in word + 2..LOOKAHEAD {
            let is_operand = infix(self.ahead(count - 1)).is_some();
            match self.ahead(count) {
                Open => depth += 1,
                Close if depth > 0 => depth -= 1,
                // After a name, `[` may belong to an `E` or an `A`, as in `P=1` with `E [ ... ]` on the next line.
                OpenSquare => return is_free || !matches!(self.word_ahead(count - 1), "A" | "E"),
                CloseSquare | Semicolon | End => return false,
                _ if depth > 0 => {}
                Close | And | Or | Implies | Iff | Question => return false,
                Less if count == word + 2 => {}
                token if relation(token).is_some() => return false,
                Word if !is_operand && matches!(self.word_ahead(count), "U" | "W" | "R") => return false,
                _ => {}
            }
        }
        is_free
    }
}
