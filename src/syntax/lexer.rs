//! Text to tokens. The signs that a PDF or a word processor puts for the language's own are read as meant.

use crate::diagnostic::{Fault, Result, Span, Text};
use crate::limits::MAX_TEXT_BYTES;
use crate::number::{Rational, exact_text, parse_decimal};
use logos::Logos;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\n\x0B\x0C\x1A\u{A0}\u{AD}\u{2000}-\u{200F}\u{2028}-\u{202F}\u{205F}\u{2060}\u{3000}\u{FEFF}]+")]
#[logos(skip(r"//[^\r\n\x0B\u{2028}\u{2029}]*", allow_greedy = true))]
pub enum Token {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Word,
    #[regex("[0-9]+")]
    Integer,
    #[regex(r"[0-9]*\.[0-9]+([eE][+-]?[0-9]+)?|[0-9]+[eE][+-]?[0-9]+")]
    Decimal,
    #[regex(r#"["“”„″][^"“”„″\r\n]*["“”″]"#)]
    Quoted,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("[")]
    OpenSquare,
    #[token("]")]
    CloseSquare,
    #[token("{")]
    OpenCurly,
    #[token("}")]
    CloseCurly,
    #[regex("<<|[⟨〈\u{2329}‹][ ]?[⟨〈\u{2329}‹]|[⟪《«≪]")]
    OpenCoalition,
    #[regex(">>|[⟩〉\u{232A}›][ ]?[⟩〉\u{232A}›]|[⟫》»≫]")]
    CloseCoalition,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    /// Two or more, so that `0...3` is not read as `0.. .3`.
    #[regex(r"\.\.+")]
    Dots,
    #[regex("['’‘′ʹʼ´]")]
    Prime,
    #[token("?")]
    Question,
    #[regex("[-−–—‐‑]>|[→⟶]")]
    Arrow,
    #[regex("=>|[⇒⟹]")]
    Implies,
    #[regex("<=>|[⇔⟺]")]
    Iff,
    #[regex(r"[|∨]")]
    Or,
    #[regex("[&∧]")]
    And,
    #[regex("[!¬]")]
    Not,
    #[token("=")]
    Equal,
    #[regex("!=|≠")]
    Unequal,
    #[token("<")]
    Less,
    #[regex("<=|[≤⩽≦]")]
    AtMost,
    #[token(">")]
    Greater,
    #[regex(">=|[≥⩾≧]")]
    AtLeast,
    #[token("+")]
    Plus,
    #[regex("[-−–‐‑]")]
    Minus,
    #[regex("[*×∗·⋅]")]
    Times,
    #[token("/")]
    Divide,
    #[token("^")]
    Power,
    /// A whole `/* */` comment, which the language does not have, or only its start if it is never closed.
    #[token("/*")]
    BlockComment,
    /// A character that the language does not use.
    Stray,
    End,
}

impl Token {
    pub fn is_unreadable(self) -> bool {
        matches!(self, Token::BlockComment | Token::Stray)
    }
}

#[derive(Clone, Copy)]
pub struct Lexeme {
    pub token: Token,
    pub span: Span,
}

impl Lexeme {
    /// What is wrong with a token that [is unreadable](Token::is_unreadable).
    pub fn fault(self, text: &str) -> Fault {
        if self.token == Token::BlockComment {
            let opening = Span { end: self.span.start + "/*".len() as u32, ..self.span };
            return Fault::new("syntax", opening, "The language has no `/* */` comments.")
                .help("Start each line of a comment with `//`.");
        }
        if self.span.of(text).starts_with('%') {
            return percent_sign(text, self.span);
        }
        stray(self.span.of(text).chars().next().unwrap_or_default(), self.span)
    }
}

/// The tokens of a text, the unreadable ones among them.
pub fn lexemes(name: Text, text: &str) -> Result<Vec<Lexeme>> {
    let span = |start: usize, end: usize| Span { text: name, start: start as u32, end: end as u32 };
    if text.len() > MAX_TEXT_BYTES {
        let message = format!("The text is longer than the limit of {} MB.", MAX_TEXT_BYTES >> 20);
        return Err(Fault::new("text-limit", span(0, 0), message).help("Shorten it with formulas and module renaming."));
    }
    // Spares each unclosed comment a search of the whole text.
    let last_comment_end = text.rfind("*/");
    let mut lexemes = Vec::new();
    let mut offset = 0;
    while let Some((found, range)) = Token::lexer(&text[offset..]).spanned().next() {
        let start = offset + range.start;
        let mut end = offset + range.end;
        let token = found.unwrap_or(Token::Stray);
        if token == Token::Stray {
            let Some(character) = text[start..].chars().next() else { break };
            end = start + character.len_utf8();
        } else if token == Token::BlockComment && last_comment_end.is_some_and(|last| last >= end) {
            end += text[end..].find("*/").map_or(0, |length| length + "*/".len());
        }
        lexemes.push(Lexeme { token, span: span(start, end) });
        offset = end;
    }
    Ok(lexemes)
}

/// `60%` is a probability in other words, and `a % b` a remainder in other languages.
fn percent_sign(text: &str, sign: Span) -> Fault {
    let (before, after) = (&text[..sign.start as usize], &text[sign.start as usize + 1..]);
    let before = before.trim_end_matches(' ');
    let rest = before.trim_end_matches(|character: char| character.is_ascii_digit() || character == '.');
    let is_operand = |character: char| character.is_alphanumeric() || "_(".contains(character);
    let is_remainder = after.trim_start_matches(' ').starts_with(is_operand) || rest.ends_with(char::is_alphabetic);
    match parse_decimal(&before[rest.len()..]) {
        Some(number) if !is_remainder => {
            let share = exact_text(&(number / Rational::from(100)));
            let span = Span { start: rest.len() as u32, end: sign.start + 1, ..sign };
            Fault::new("stray-character", span, "The language has no percentages: a probability lies between 0 and 1.")
                .help(format!("Write `{share}`."))
                .fix(share)
        }
        _ => stray('%', sign),
    }
}

fn stray(character: char, span: Span) -> Fault {
    if "\"“”„″".contains(character) {
        return Fault::new("syntax", span, "This quotation mark is not closed on its line.");
    }
    let (name, replacement) = match character {
        'ﬀ' => ("the ligature ", Some("ff")),
        'ﬁ' => ("the ligature ", Some("fi")),
        'ﬂ' => ("the ligature ", Some("fl")),
        'ﬃ' => ("the ligature ", Some("ffi")),
        'ﬄ' => ("the ligature ", Some("ffl")),
        '…' | '‥' => ("the ellipsis ", Some("..")),
        '—' => ("the dash ", Some("-")),
        '`' => ("the accent ", Some("'")),
        '÷' | '∕' | '⁄' => ("the division sign ", Some("/")),
        '#' | '%' => ("", None),
        _ if character.is_control() => ("the control character ", Some("")),
        _ => ("", None),
    };
    let shown = if character.is_control() { String::new() } else { format!("`{character}` ") };
    let message = format!("The language does not use {name}{shown}(U+{:04X}).", character as u32);
    let fault = Fault::new("stray-character", span, message);
    match (narrow_form(character).as_deref().or(replacement), character) {
        (Some(""), _) => fault.help("Delete it.").fix(""),
        (Some(text), _) => fault.help(format!("Write `{text}`.")).fix(text),
        (None, '#' | '%') => fault.help("A comment starts with `//`, and a remainder is `mod(a, b)`."),
        (None, _) if character.is_alphabetic() => fault.help("Names use the letters A to Z, digits and `_`."),
        (None, _) => fault,
    }
}

/// The ASCII character that a full-width form stands for. The two blocks have the same order.
fn narrow_form(character: char) -> Option<String> {
    let place = ('！'..='～').position(|wide| wide == character)?;
    ('!'..='~').nth(place).map(String::from)
}
