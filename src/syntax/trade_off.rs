//! The grammar of two objectives at once: `multi(a, b)` and `<<c>>(a & b)`.

use super::ast::{Expr, ExprKind, Name};
use super::lexer::Token;
use super::parser::{Parser, unsupported};
use crate::diagnostic::Result;

impl Parser<'_> {
    /// After a coalition, if there is one.
    pub fn starts_trade_off(&self) -> bool {
        self.peek() == Token::Open || (self.word() == "multi" && self.ahead(1) == Token::Open)
    }

    /// Each objective is given the coalition.
    pub fn trade_off(&mut self, coalition: Option<Vec<Name>>) -> Result<ExprKind> {
        let objectives = self.bracketed_objectives(&coalition)?;
        if let Some(third) = objectives.get(2) {
            return Err(unsupported(third.span, "multi-objective queries with more than two objectives"));
        }
        Ok(ExprKind::TradeOff(objectives))
    }

    /// `multi(a, b)` or `(a & b)`, with further brackets around any part.
    fn bracketed_objectives(&mut self, coalition: &Option<Vec<Name>>) -> Result<Vec<Expr>> {
        let is_list = self.eat_word("multi");
        let (separator, wanted) = if is_list { (Token::Comma, "`,` or `)`") } else { (Token::And, "`&` or `)`") };
        self.bump();
        let mut objectives = Vec::new();
        while objectives.is_empty() || self.eat(separator) {
            if self.starts_trade_off() {
                objectives.extend(self.nested(|parser| parser.bracketed_objectives(coalition))?);
            } else {
                objectives.push(self.objective(coalition)?);
            }
        }
        if matches!(self.peek(), Token::Or | Token::Implies | Token::Iff) {
            return Err(unsupported(self.span(), "multi-objective queries that join objectives by anything but `&`"));
        }
        self.expect(Token::Close, wanted)?;
        Ok(objectives)
    }

    fn objective(&mut self, coalition: &Option<Vec<Name>>) -> Result<Expr> {
        let start = self.span();
        if self.peek() == Token::OpenCoalition {
            let fault = unsupported(start, "a coalition for one objective of a multi-objective query");
            return Err(fault.help("One coalition plays for both: write it in front, as in `<<a>>multi(...)`."));
        }
        if self.peek() == Token::Not {
            let fault = unsupported(start, "negated objectives in multi-objective queries");
            return Err(fault.help("Turn the threshold round instead."));
        }
        let mut objective = Expr { kind: self.nested(Self::query)?, span: start.to(self.previous()) };
        let ExprKind::Query(query) = &mut objective.kind else {
            return Err(unsupported(objective.span, "multi-objective queries over anything but `P` and `R` operators"));
        };
        query.coalition.clone_from(coalition);
        Ok(objective)
    }
}
