//! Parses the blocks of a file.

use ipopt_interval::program::Relation;

use super::super::fault::{Result, quoted, refuse};
use super::expression::{counter, expression};
use super::lexer::{Kind, Token, Tokens};
use super::syntax::{Constraint, Declaration, Definition, File, Function, Statement};

pub fn file<'a>(tokens: &mut Tokens<'a>) -> Result<File<'a>> {
    let mut definitions = Vec::new();
    if tokens.accept("constants") {
        // A `*` lets a C++ program change the constant later. In the file it is like any other.
        while tokens.accept("*") || tokens.peek().kind == Kind::Name {
            definitions.push(Definition::Constant(constant(tokens)?));
        }
    }
    functions(tokens, &mut definitions)?;
    tokens.expect("variables")?;
    if tokens.peek().kind != Kind::Name {
        return Err(tokens.unexpected("the name of a variable"));
    }
    while tokens.peek().kind == Kind::Name {
        variables(tokens, &mut definitions)?;
    }
    functions(tokens, &mut definitions)?;
    let maximize = tokens.accept("maximize");
    let objective = if maximize || tokens.accept("minimize") {
        Some(expression(tokens)?)
    } else if tokens.peek().is("constraints") {
        None
    } else {
        return Err(tokens.unexpected("`minimize` or `constraints`"));
    };
    skip_semicolons(tokens);
    let constrained = tokens.accept("constraints");
    let constraints = if constrained { constraints(tokens)? } else { Vec::new() };
    let closed = tokens.peek().is("end");
    while tokens.accept("end") {
        skip_semicolons(tokens);
    }
    if tokens.peek().kind != Kind::EndOfFile {
        let expected = if closed { "nothing after `end`" } else { "an operator or `constraints`" };
        return Err(tokens.unexpected(expected));
    }
    Ok(File {
        definitions,
        maximize,
        objective,
        constraints,
        last_mentions: tokens.last_mentions(),
    })
}

fn skip_semicolons(tokens: &mut Tokens) {
    while tokens.accept(";") {}
}

/// Ends a statement. The last one of a block needs no `;`.
fn terminator(tokens: &mut Tokens) -> Result<()> {
    let next = tokens.peek();
    let closers = ["variables", "function", "minimize", "maximize", "constraints", "end"];
    if next.kind != Kind::EndOfFile && !closers.iter().any(|word| next.is(word)) {
        tokens.expect(";")?;
    }
    skip_semicolons(tokens);
    Ok(())
}

fn declaration<'a>(tokens: &mut Tokens<'a>) -> Result<Declaration<'a>> {
    let (name, mut sizes) = (tokens.name()?, Vec::new());
    while tokens.accept("[") {
        sizes.push(expression(tokens)?);
        tokens.expect("]")?;
    }
    Ok(Declaration { name, sizes, value: None })
}

fn constant<'a>(tokens: &mut Tokens<'a>) -> Result<Declaration<'a>> {
    let mut constant = declaration(tokens)?;
    if !tokens.accept("=") && !tokens.accept("in") {
        return Err(
            tokens.unexpected(&format!("`=` and the value of {}", quoted(constant.name.text)))
        );
    }
    constant.value = Some(expression(tokens)?);
    if tokens.peek().is(",") && (tokens.ahead(1).kind == Kind::Name || tokens.ahead(1).is("*")) {
        tokens.take();
    } else {
        terminator(tokens)?;
    }
    Ok(constant)
}

/// The variables up to the next `;`.
fn variables<'a>(tokens: &mut Tokens<'a>, definitions: &mut Vec<Definition<'a>>) -> Result<()> {
    let mut unbounded = None;
    loop {
        let mut variable = declaration(tokens)?;
        if !tokens.accept("in") {
            unbounded = Some(variable.name);
        } else if let Some(name) = unbounded {
            let cause = format!(
                "in `a, b in [0, 1];` Ibex bounds only `b`; \
                 give {} its own bounds, or its own `;` to leave it unbounded",
                quoted(name.text)
            );
            return refuse(name.at, cause);
        } else {
            variable.value = Some(expression(tokens)?);
        }
        definitions.push(Definition::Variable(variable));
        if !tokens.accept(",") {
            return terminator(tokens);
        }
    }
}

fn functions<'a>(tokens: &mut Tokens<'a>, definitions: &mut Vec<Definition<'a>>) -> Result<()> {
    while tokens.accept("function") {
        let (name, mut parameters, mut locals) = (tokens.name()?, Vec::new(), Vec::new());
        tokens.expect("(")?;
        while !tokens.accept(")") {
            if !parameters.is_empty() {
                tokens.expect(",")?;
            }
            parameters.push(declaration(tokens)?);
        }
        skip_semicolons(tokens);
        while tokens.peek().kind == Kind::Name {
            let local = tokens.name()?;
            tokens.expect("=")?;
            locals.push((local, expression(tokens)?));
            terminator(tokens)?;
        }
        tokens.expect("return")?;
        let result = expression(tokens)?;
        terminator(tokens)?;
        tokens.expect("end")?;
        skip_semicolons(tokens);
        definitions.push(Definition::Function(Function { name, parameters, locals, result }));
    }
    Ok(())
}

/// The constraints up to the next `end`, or the end of the file.
fn constraints<'a>(tokens: &mut Tokens<'a>) -> Result<Vec<Statement<'a>>> {
    let mut list = Vec::new();
    skip_semicolons(tokens);
    while !tokens.peek().is("end") && tokens.peek().kind != Kind::EndOfFile {
        let start = tokens.peek().at;
        if tokens.peek().is("for") {
            list.push((for_loop(tokens)?, start..start));
        } else {
            list.push((constraint(tokens)?, start..tokens.end_of_last()));
            terminator(tokens)?;
        }
    }
    Ok(list)
}

fn for_loop<'a>(tokens: &mut Tokens<'a>) -> Result<Constraint<'a>> {
    tokens.enter()?;
    let at = tokens.take().at;
    let counter = counter(tokens)?;
    tokens.expect(";")?;
    let body = constraints(tokens)?;
    if !tokens.accept("end") {
        return refuse(at, "this `for` is never closed by `end`");
    }
    skip_semicolons(tokens);
    tokens.leave();
    Ok(Constraint::For(counter, body))
}

fn constraint<'a>(tokens: &mut Tokens<'a>) -> Result<Constraint<'a>> {
    // A bracket that nothing follows holds the whole constraint, and not just its left side.
    let is_last = |next: Token| {
        next.kind == Kind::EndOfFile || [";", ")", "end"].iter().any(|it| next.is(it))
    };
    if tokens.after_bracket().is_some_and(is_last) {
        tokens.enter()?;
        tokens.take();
        let inner = constraint(tokens)?;
        tokens.expect(")")?;
        tokens.leave();
        return Ok(inner);
    }
    if tokens.peek().is("integer") && tokens.ahead(1).is("(") {
        tokens.take();
        tokens.expect("(")?;
        let operand = expression(tokens)?;
        tokens.expect(")")?;
        return Ok(Constraint::Integer(operand));
    }
    let left = expression(tokens)?;
    if tokens.accept("in") {
        return Ok(Constraint::Within(left, expression(tokens)?));
    }
    let Some((relation, strict)) = comparison(tokens) else {
        return Err(tokens.unexpected("`<=`, `>=`, `=` or `in`"));
    };
    let at = tokens.take().at;
    let right = expression(tokens)?;
    if comparison(tokens).is_some() {
        let cause = "a constraint has one comparison; write two constraints, or `e in [a, b]`";
        return refuse(tokens.peek().at, cause);
    }
    Ok(Constraint::Compare { at, left, relation, strict, right })
}

/// The relation that comes next, and whether it is strict.
fn comparison(tokens: &Tokens) -> Option<(Relation, bool)> {
    Some(match tokens.peek().text {
        "<=" => (Relation::AtMost, false),
        "<" => (Relation::AtMost, true),
        ">=" => (Relation::AtLeast, false),
        ">" => (Relation::AtLeast, true),
        "=" | "==" => (Relation::Equal, false),
        _ => return None,
    })
}
