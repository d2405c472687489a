//! Paths inside expressions, as LTL has them, and the quantifiers `E` and `A`.
//!
//! As in PRISM, temporal operators bind more loosely than all others, and `U`, `W` and `R` most loosely.

use super::ast::{Expr, ExprKind, Measure, Path, Quantifier, Temporal};
use super::lexer::Token;
use super::parser::Parser;
use crate::diagnostic::Result;

impl Parser<'_> {
    pub(super) fn quantified(&mut self) -> Result<ExprKind> {
        let quantifier = if self.word() == "E" { Quantifier::Exists } else { Quantifier::ForAll };
        self.bump();
        self.bump();
        let path = self.whole_path(&Measure::Probability)?;
        self.expect(Token::CloseSquare, "`]`")?;
        Ok(ExprKind::Quantified(quantifier, Box::new(path)))
    }

    /// Reads a prefix operator with its operand, if one starts here.
    #[inline(never)]
    pub(super) fn nested_path(&mut self) -> Result<Option<ExprKind>> {
        let Some(operator) = self.prefix_operator().filter(|_| self.has_temporal_operand()) else { return Ok(None) };
        let path = self.nested(|parser| parser.prefix_path(operator))?;
        Ok(Some(ExprKind::Path(Box::new(path))))
    }

    /// The operator that is here, with its bound and its operand.
    pub(super) fn prefix_path(&mut self, operator: Temporal) -> Result<Path> {
        let start = self.bump();
        let window = self.window(operator)?;
        let right = if operator.has_operand() { Some(self.expression()?) } else { None };
        Ok(Path { negated: false, operator, window, left: None, right, span: start.to(self.previous()) })
    }

    /// The operator that is here, between an operand that is read and one that is not.
    pub(super) fn infix_path(&mut self, left: Expr, operator: Temporal) -> Result<Path> {
        let rest = self.prefix_path(operator)?;
        if self.infix_operator().is_some() {
            return Err(self.expected("the end of the path").help("Say with brackets which operator comes first."));
        }
        Ok(Path { span: left.span.to(rest.span), left: Some(left), ..rest })
    }

    /// What stands in brackets, of which an expression is read: a `U`, `W` or `R` may still follow.
    #[inline(never)]
    pub(super) fn rest_of_bracket(&mut self, first: Expr) -> Result<ExprKind> {
        match self.infix_operator() {
            Some(operator) if self.in_property() => {
                let path = self.nested(|parser| parser.infix_path(first, operator))?;
                Ok(ExprKind::Path(Box::new(path)))
            }
            _ => Ok(first.kind),
        }
    }
}
