//! The variables, with the bounds that the attribute gives them.

use std::rc::Rc;

use ipopt_model::{Number, Variable};
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Expr, Ident};

use super::eval::{Interpreter, Kind, MAX_SIZE, Outcome, Stop, Value, refuse};
use super::signature::{Argument, free_variable};

/// The variables declared so far.
pub struct Variables<'a> {
    pub all: Vec<Variable>,
    /// Ranges that name a run-time constant, each with what it bounds, still bounded by its type alone.
    pub late: Vec<(Variable, &'a Expr)>,
    /// The length of each list of variables whose type does not give it, outermost first.
    pub lengths: Vec<usize>,
    /// The variables of a type that is taken for a list of reals.
    pub vectors: Vec<Ident>,
    /// Evaluates bounds, so that they leave no node in the function's graph.
    pub scratch: Interpreter<'a>,
}

/// What the attribute says of a variable or an array.
#[derive(Clone)]
enum Given<'a> {
    Nothing,
    /// One range, or a list of them, and where it was written.
    Value(Value<'a>, &'a Expr),
    Each(Rc<[Given<'a>]>, &'a Expr),
}

impl<'a> Variables<'a> {
    pub fn new(mut scratch: Interpreter<'a>) -> Self {
        scratch.unchecked = true;
        Self {
            all: Vec::new(),
            late: Vec::new(),
            lengths: Vec::new(),
            vectors: Vec::new(),
            scratch,
        }
    }

    /// Declares the variables of one argument, and returns its value.
    pub fn declare(
        &mut self,
        interpreter: &mut Interpreter<'a>,
        argument: &Argument<'a>,
        bounds: Option<&'a Expr>,
    ) -> Outcome<Value<'a>> {
        let given = bounds.map_or(Ok(Given::Nothing), |bounds| self.read(bounds))?;
        let is_list = matches!(given, Given::Each(..) | Given::Value(Value::List(_), _));
        let (lengths, kind) = if is_list && argument.may_be_vector() {
            self.vectors.push(argument.name.clone());
            (vec![None], None)
        } else {
            argument.layout(interpreter)?
        };
        let name = argument.name.unraw().to_string();
        self.level(interpreter, name, &lengths, kind, given)
            .map_err(|stop| stop.at(&argument.input.ty))
    }

    fn read(&mut self, expr: &'a Expr) -> Outcome<Given<'a>> {
        Ok(match expr {
            Expr::Group(inner) => self.read(&inner.expr)?,
            Expr::Array(list) => Given::Each(
                list.elems.iter().map(|it| self.read(it)).collect::<Outcome<_>>()?,
                expr,
            ),
            Expr::Repeat(list) => {
                let (each, length) = (self.read(&list.expr)?, self.scratch.known_size(&list.len)?);
                Given::Each(vec![each; length].into(), expr)
            }
            _ => Given::Value(self.scratch.read(expr)?, expr),
        })
    }

    fn level(
        &mut self,
        interpreter: &mut Interpreter<'a>,
        name: String,
        lengths: &[Option<usize>],
        kind: Option<Kind>,
        given: Given<'a>,
    ) -> Outcome<Value<'a>> {
        let Some((&length, inner)) = lengths.split_first() else {
            if self.all.len() == MAX_SIZE {
                return refuse(format!("the limit is {MAX_SIZE} variables"));
            }
            let id = interpreter.graph.variable(self.all.len());
            let variable = self.variable(free_variable(name, kind), given)?;
            self.all.push(variable);
            return Ok(if kind.is_some() { Value::Integer(id, kind) } else { Value::Real(id) });
        };
        let given = match given {
            Given::Value(Value::List(items), place) => Given::Each(
                items.iter().map(|item| Given::Value(item.clone(), place)).collect(),
                place,
            ),
            other => other,
        };
        let parts = match (given, length) {
            (Given::Each(parts, place), _) if parts.iter().any(Given::is_number) => {
                return Err(Stop::error(place, RANGE));
            }
            (Given::Each(parts, place), Some(length)) if parts.len() != length => {
                let found = parts.len();
                let message = format!(
                    "`{name}` has {length} elements, but {found} ranges are given; give one for each, or one for all"
                );
                return Err(Stop::error(place, message));
            }
            (Given::Each(parts, _), _) => parts,
            (given, Some(length)) => vec![given; length].into(),
            (_, None) => {
                return refuse(format!(
                    "the number of variables in `{name}` must be known at build time; give it with \
                     the bounds, as in `{name} = [0.0..=1.0; 10]`, or mark data `#[param]`"
                ));
            }
        };
        self.lengths.extend(length.is_none().then_some(parts.len()));
        let parts = parts.iter().cloned().enumerate();
        let parts =
            parts.map(|(k, it)| self.level(interpreter, format!("{name}[{k}]"), inner, kind, it));
        parts.collect::<Outcome<_>>().map(Value::list)
    }

    fn variable(&mut self, mut variable: Variable, given: Given<'a>) -> Outcome<Variable> {
        let (value, place) = match given {
            Given::Nothing => return Ok(variable),
            Given::Each(_, place) => return Err(Stop::error(place, RANGE)),
            Given::Value(value, place) => (value, place),
        };
        let is_whole = |end: &Option<Value>| matches!(end, Some(Value::Whole(_)));
        if matches!(&value, Value::Range(range) if is_whole(&range.start) || is_whole(&range.end))
            && !variable.integer
            && place.to_token_stream().to_string().contains('/')
        {
            return Err(Stop::error(
                place,
                "dividing integers rounds; write both ends as real numbers, as in `0.0..=1.0 / 2.0`",
            ));
        }
        if !self.set_bounds(&mut variable, value).map_err(|stop| stop.at(place))? {
            self.late.push((variable.clone(), place));
        }
        Ok(variable)
    }

    /// Whether the bounds are known at build time.
    fn set_bounds(&mut self, variable: &mut Variable, value: Value<'a>) -> Outcome<bool> {
        let range = match value {
            Value::Range(range) => range,
            Value::Outside(..) => return Ok(false),
            _ => return refuse(RANGE),
        };
        let excluded = range.end.is_some() && !range.inclusive;
        if excluded && !variable.integer {
            return refuse("bounds include both ends; write `..=`");
        }
        let mut ends = [None, None];
        for (k, end) in [&range.start, &range.end].into_iter().enumerate() {
            ends[k] = match end.clone() {
                None => None,
                Some(Value::Infinite { negative }) if negative == (k == 0) => None,
                Some(Value::Whole(end)) if excluded && k == 1 => {
                    self.number(Value::whole(end.value - 1))?
                }
                Some(Value::Real(_)) if excluded && k == 1 => {
                    return refuse("write `..=`, or integers");
                }
                Some(end) => match self.number(end)? {
                    None => return Ok(false),
                    known => known,
                },
            };
        }
        if let [Some(lower), Some(upper)] = &ends {
            let exact = lower.exact().zip(upper.exact());
            if exact.map_or(lower.range().lo() > upper.range().hi(), |(lower, upper)| lower > upper)
            {
                return refuse("this range is empty; write the lower bound first");
            }
        }
        let [lower, upper] = ends.map(|end| end.as_ref().map(Number::ends));
        variable.lower = lower.filter(|it| it[1] >= variable.lower[0]).unwrap_or(variable.lower);
        variable.upper = upper.filter(|it| it[0] <= variable.upper[1]).unwrap_or(variable.upper);
        Ok(true)
    }

    fn number(&mut self, value: Value<'a>) -> Outcome<Option<Number>> {
        let id = self.scratch.number(value)?;
        match self.scratch.graph.value(id) {
            Some(number) if number.range().is_empty() => refuse("this bound is undefined"),
            number => Ok(number.cloned()),
        }
    }
}

impl Given<'_> {
    fn is_number(&self) -> bool {
        matches!(self, Self::Value(Value::Real(_) | Value::Whole(_), _))
    }
}

const RANGE: &str = "expected a range, such as `-1.0..=1.0`, `0.0..` or `..`";

/// Refuses bounds for what is no variable, and bounds that name an argument.
pub fn check(bounds: &[(Ident, Expr)], arguments: &[Argument]) -> syn::Result<()> {
    for (key, range) in bounds {
        let message = match arguments.iter().find(|argument| argument.name == *key) {
            Some(argument) if argument.is_parameter => {
                format!(
                    "`{key}` is a parameter, so it has no bounds; pass `problem` an `Interval` for it"
                )
            }
            Some(_) => match mention(range.to_token_stream(), arguments) {
                Some(name) => {
                    let message = "a bound cannot depend on an argument; use `subject_to!`, or `Problem::with_bound`";
                    return Err(syn::Error::new(name.span(), message));
                }
                None => continue,
            },
            None => {
                let variables = arguments.iter().filter(|argument| !argument.is_parameter);
                let names: Vec<_> = variables.map(|it| format!("`{}`", it.name)).collect();
                format!("no variable is named `{key}`; the variables are {}", names.join(", "))
            }
        };
        return Err(syn::Error::new(key.span(), message));
    }
    Ok(())
}

/// The first use of an argument's name as a value.
fn mention(tokens: TokenStream, arguments: &[Argument]) -> Option<Ident> {
    let mut previous = [' '; 2];
    tokens.into_iter().find_map(|token| {
        let is_member = matches!(previous, [_, ':']) || previous[1] == '.' && previous[0] != '.';
        previous =
            [previous[1], if let TokenTree::Punct(it) = &token { it.as_char() } else { ' ' }];
        match token {
            TokenTree::Group(group) => mention(group.stream(), arguments),
            TokenTree::Ident(name) if !is_member => {
                arguments.iter().any(|it| it.name == name).then_some(name)
            }
            _ => None,
        }
    })
}
