//! The grammar of rules: `player: condition -> move;`.

use super::ast::{Expr, Name};
use super::lexer::Token;
use super::parser::Parser;
use crate::diagnostic::{Fault, Result, Span, Text};

#[derive(Clone, Debug)]
pub struct Rule {
    /// It may be left out if the model has no players.
    pub player: Option<Name>,
    pub condition: Expr,
    pub advice: Advice,
    pub advice_span: Span,
    pub span: Span,
}

/// The move that a rule prescribes.
#[derive(Clone, Debug)]
pub enum Advice {
    Wait,
    Act {
        /// None for `[]`.
        action: Option<Name>,
        commands: Vec<CommandName>,
    },
}

/// `command 2 of link`.
#[derive(Clone, Debug)]
pub struct CommandName {
    /// From 1.
    pub number: usize,
    pub module: Name,
    pub span: Span,
}

/// The rules that can be read, and the faults of the others.
pub fn parse_rules(text: &str) -> (Vec<Rule>, Vec<Fault>) {
    let mut parser = match Parser::new(Text::Rules, text) {
        Ok(parser) => parser,
        Err(fault) => return (Vec::new(), vec![fault]),
    };
    parser.drop_unreadable();
    let mut rules = Vec::new();
    while !parser.done() {
        parser.recovering(&[], |parser| {
            rules.push(parser.rule()?);
            parser.semicolon()
        });
    }
    (rules, parser.finish())
}

impl Parser<'_> {
    fn rule(&mut self) -> Result<Rule> {
        let start = self.span();
        let mut player = None;
        if self.peek() == Token::Word && self.ahead(1) == Token::Colon {
            player = Some(self.name("a player")?);
            self.bump();
        }
        if self.peek() == Token::Arrow {
            return Err(self.expected("a condition").help("A rule for every state has the condition `true`."));
        }
        let condition = self.expression_before(Token::Arrow, Self::advice)?;
        if !self.eat(Token::Arrow) {
            return Err(self.expected("`->` and a move").help("A rule reads `player: condition -> [action];`."));
        }
        let advice_start = self.span();
        let advice = self.advice()?;
        let end = self.previous();
        Ok(Rule { player, condition, advice, advice_span: advice_start.to(end), span: start.to(end) })
    }

    fn advice(&mut self) -> Result<Advice> {
        if self.eat_word("wait") {
            if matches!(self.peek(), Token::Integer | Token::Decimal) || self.word() == "until" {
                let help = "`wait` lets one tick pass. Say how long in the condition, as in `x<3 -> wait`.";
                return Err(self.expected("`;`").help(help));
            }
            return Ok(Advice::Wait);
        }
        if !self.eat(Token::OpenSquare) {
            let fault = self.expected("`wait` or an action in square brackets");
            return Err(if self.word().is_empty() { fault } else { fault.fix(format!("[{}]", self.word())) });
        }
        let action = if self.peek() == Token::CloseSquare { None } else { Some(self.name("an action")?) };
        self.expect(Token::CloseSquare, "`]`")?;
        let mut commands = Vec::new();
        if self.word() == "command" && self.ahead(1) != Token::Colon {
            commands.push(self.command_name()?);
            while self.eat(Token::Comma) {
                commands.push(self.command_name()?);
            }
        }
        Ok(Advice::Act { action, commands })
    }

    fn command_name(&mut self) -> Result<CommandName> {
        let start = self.span();
        if !self.eat_word("command") {
            return Err(self.expected("`command`"));
        }
        let digits = self.expect(Token::Integer, "the command's number in its module")?;
        if !self.eat_word("of") {
            return Err(self.expected("`of` and a module"));
        }
        let module = self.name("a module")?;
        let number = digits.of(self.source).parse().unwrap_or(usize::MAX);
        Ok(CommandName { number, span: start.to(module.span), module })
    }
}
