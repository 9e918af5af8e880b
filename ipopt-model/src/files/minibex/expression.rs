//! Parses expressions.

use ipopt_interval::program::Binary;

use super::super::fault::{Result, refuse};
use super::super::limits;
use super::lexer::{Kind, Tokens};
use super::syntax::{Argument, Counter, Expr, Form, Link};

pub fn expression<'a>(tokens: &mut Tokens<'a>) -> Result<Expr<'a>> {
    let (first, mut links) = (product(tokens)?, Vec::new());
    while let Some((at, op)) = operator(tokens, [("+", Binary::Add), ("-", Binary::Sub)]) {
        links.push(Link { at, op, operand: product(tokens)? });
    }
    Ok(chain(first, links))
}

/// `k=1:n`.
pub fn counter<'a>(tokens: &mut Tokens<'a>) -> Result<Counter<'a>> {
    let name = tokens.name()?;
    tokens.expect("=")?;
    let first = expression(tokens)?;
    tokens.expect(":")?;
    Ok(Counter { name, first, last: expression(tokens)? })
}

fn operator(tokens: &mut Tokens, choices: [(&str, Binary); 2]) -> Option<(usize, Binary)> {
    let at = tokens.peek().at;
    choices.into_iter().find(|(mark, _)| tokens.accept(mark)).map(|(_, op)| (at, op))
}

fn chain<'a>(first: Expr<'a>, links: Vec<Link<'a>>) -> Expr<'a> {
    if links.is_empty() {
        first
    } else {
        Expr { at: first.at, form: Form::Chain(first.into(), links) }
    }
}

fn next_is_either(tokens: &Tokens, a: &str, b: &str) -> bool {
    tokens.peek().is(a) || tokens.peek().is(b)
}

fn product<'a>(tokens: &mut Tokens<'a>) -> Result<Expr<'a>> {
    let (first, mut links) = (signed(tokens, power)?, Vec::new());
    while let Some((at, op)) = operator(tokens, [("*", Binary::Mul), ("/", Binary::Div)]) {
        let signed_divisor = op == Binary::Div && next_is_either(tokens, "+", "-");
        links.push(Link { at, op, operand: signed(tokens, power)? });
        if signed_divisor && next_is_either(tokens, "*", "/") {
            let cause = "`a/-b*c` is ambiguous, since Ibex reads it as `a/(-(b*c))`; \
                         write `a/(-b)*c` or `a/(-b*c)`";
            return refuse(at, cause);
        }
    }
    Ok(chain(first, links))
}

fn signed<'a>(
    tokens: &mut Tokens<'a>,
    operand: fn(&mut Tokens<'a>) -> Result<Expr<'a>>,
) -> Result<Expr<'a>> {
    tokens.enter()?;
    let at = tokens.peek().at;
    let expr = if tokens.accept("-") {
        Expr { at, form: Form::Negated(signed(tokens, operand)?.into()) }
    } else if tokens.accept("+") {
        signed(tokens, operand)?
    } else {
        operand(tokens)?
    };
    tokens.leave();
    Ok(expr)
}

fn power<'a>(tokens: &mut Tokens<'a>) -> Result<Expr<'a>> {
    let base = suffixed(tokens)?;
    let at = tokens.peek().at;
    if !tokens.accept("^") {
        return Ok(base);
    }
    let signed_exponent = next_is_either(tokens, "+", "-");
    let operand = signed(tokens, suffixed)?;
    if tokens.peek().is("^") {
        let cause = "`a^b^c` is ambiguous, since Ibex reads it as `(a^b)^c`; \
                     write `(a^b)^c` or `a^(b^c)`";
        return refuse(tokens.peek().at, cause);
    }
    if signed_exponent && next_is_either(tokens, "*", "/") {
        let cause = "`a^-b*c` is ambiguous, since a sign reaches over a product in Ibex; \
                     write `a^(-b)*c` or `a^(-b*c)`";
        return refuse(at, cause);
    }
    Ok(chain(base, vec![Link { at, op: Binary::Pow, operand }]))
}

/// An atom with its arguments, indices and transpositions.
fn suffixed<'a>(tokens: &mut Tokens<'a>) -> Result<Expr<'a>> {
    let mut expr = atom(tokens)?;
    let at = expr.at;
    for _ in 0..=limits::SUFFIXES {
        if matches!(expr.form, Form::Number(_)) && tokens.peek().is("(") {
            return refuse(tokens.peek().at, "expected an operator; write a product with `*`");
        }
        let form = if tokens.accept("(") {
            Form::Apply(expr.into(), arguments(tokens, ")")?)
        } else if tokens.accept("[") {
            Form::Subscript(expr.into(), arguments(tokens, "]")?)
        } else if tokens.accept("'") {
            Form::Transposed(expr.into())
        } else {
            return Ok(expr);
        };
        expr = Expr { at, form };
    }
    refuse(at, format!("more than {} indices and transpositions follow this", limits::SUFFIXES))
}

fn arguments<'a>(tokens: &mut Tokens<'a>, close: &str) -> Result<Vec<Argument<'a>>> {
    let mut list = Vec::new();
    while !tokens.accept(close) {
        if !list.is_empty() && !tokens.accept(",") {
            return Err(tokens.unexpected(&format!("`,` or `{close}`")));
        }
        if tokens.accept(":") {
            list.push(Argument::All);
            continue;
        }
        let first = expression(tokens)?;
        list.push(if tokens.accept(":") {
            Argument::Span(first, expression(tokens)?)
        } else {
            Argument::One(first)
        });
    }
    Ok(list)
}

fn atom<'a>(tokens: &mut Tokens<'a>) -> Result<Expr<'a>> {
    let token = tokens.peek();
    let form = match token.kind {
        Kind::Number => Form::Number(tokens.take().text),
        Kind::Name if token.is("sum") && tokens.ahead(1).is("(") && tokens.ahead(3).is("=") => {
            sum(tokens)?
        }
        Kind::Name => Form::Name(tokens.take().text),
        _ if tokens.accept("[") => Form::Interval(pair(tokens, "]")?.into()),
        _ if tokens.accept("<") => Form::Ball(pair(tokens, ">")?.into()),
        _ if tokens.accept("(") => return bracketed(tokens, token.at),
        _ => return Err(tokens.unexpected("an expression")),
    };
    Ok(Expr { at: token.at, form })
}

fn sum<'a>(tokens: &mut Tokens<'a>) -> Result<Form<'a>> {
    tokens.take();
    tokens.expect("(")?;
    let counter = counter(tokens)?;
    tokens.expect(",")?;
    let term = expression(tokens)?;
    tokens.expect(")")?;
    Ok(Form::Sum(counter.into(), term.into()))
}

/// The rest of an interval or of a ball.
fn pair<'a>(tokens: &mut Tokens<'a>, close: &str) -> Result<[Expr<'a>; 2]> {
    let first = expression(tokens)?;
    tokens.expect(",")?;
    let second = expression(tokens)?;
    tokens.expect(close)?;
    Ok([first, second])
}

/// What follows `(`: one expression, a row or a column.
fn bracketed<'a>(tokens: &mut Tokens<'a>, at: usize) -> Result<Expr<'a>> {
    let first = expression(tokens)?;
    if tokens.accept(")") {
        return Ok(first);
    }
    // A `;` before a keyword ends the statement: then the bracket was left open.
    let column = tokens.peek().is(";");
    let mut items = vec![first];
    while tokens.peek().is(if column { ";" } else { "," }) && starts_expression(tokens, 1) {
        tokens.take();
        items.push(expression(tokens)?);
    }
    tokens.expect(")")?;
    Ok(Expr { at, form: if column { Form::Above(items) } else { Form::Beside(items) } })
}

fn starts_expression(tokens: &Tokens, count: usize) -> bool {
    let token = tokens.ahead(count);
    matches!(token.kind, Kind::Number | Kind::Name)
        || matches!(token.text, "(" | "[" | "<" | "+" | "-")
}
