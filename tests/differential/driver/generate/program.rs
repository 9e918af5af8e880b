//! A whole program: the objective's signature and body, and the items beside it.

use std::collections::BTreeSet;

use clap::ValueEnum;

use super::scope::{Binding, Origin, Scope};
use super::types::{STRUCT, USIZE, listed};
use super::{Generator, Risk, Type};
use crate::marks::{mark, unmarked};

#[derive(Clone)]
pub struct Program {
    /// The items, with the shrinker's marks.
    pub text: String,
    pub risks: BTreeSet<Risk>,
    /// The fields of its `ipopt_differential::Case`.
    case: String,
}

/// The objective's arguments, as each place must write them.
#[derive(Default)]
struct Arguments {
    bounds: Vec<String>,
    declarations: Vec<String>,
    /// The values for a direct call, from a point `p` and the data `d`.
    values: Vec<String>,
    /// The values of the parameters alone.
    data: Vec<String>,
    /// How many coordinates the variables have.
    coordinates: usize,
}

const PARTS: &str = "&d.rows.iter().map(|&(a, b)| Part { mass: a, tag: b as i32, at: [b, a - b] })\
                     .collect::<Vec<_>>()";
const MODEL: &str = "pub struct Model { gain: f64, samples: Vec<f64> }";
const MODEL_VALUE: &str = "Model { gain: d.weight, samples: d.column.clone() }";

impl Program {
    pub fn new(seed: u64, banned: &[Risk]) -> Self {
        // Consecutive seeds would start from similar states.
        let mut rng = fastrand::Rng::with_seed(fastrand::Rng::with_seed(seed).u64(..));
        let risks = Risk::value_variants();
        let generator = Generator {
            tastes: rng.u64(..),
            favourite: risks[rng.usize(..risks.len())],
            rng,
            scope: Scope::default(),
            fuel: 0,
            items: Vec::new(),
            names: 0,
            restrictions: 0,
            is_total: true,
            banned: banned.to_vec(),
            risks: BTreeSet::new(),
        };
        generator.program()
    }

    /// The program as a user would write it.
    pub fn source(&self) -> String {
        let text = unmarked(&self.text);
        let part = if text.contains("Part") { STRUCT } else { "" };
        format!("use ipopt_core::{{helper, objective}};\n{part}\n{text}\n")
    }

    /// The program with what a batch needs to run it.
    pub fn module(&self) -> String {
        let case = "ipopt_differential::Case";
        format!("{}pub const CASE: {case} = {case} {{ {} }};\n", self.source(), self.case)
    }

    /// The program without the macros.
    pub fn plain(&self) -> String {
        let source = self.source();
        let lines = source.lines().filter(|line| !line.starts_with("#[objective"));
        let attributes = ["#[helper]", "#[ipopt_core::helper]", "#[param]"];
        let text = lines.collect::<Vec<_>>().join("\n");
        attributes.iter().fold(text, |text, attribute| text.replace(attribute, ""))
    }
}

impl Generator {
    fn program(mut self) -> Program {
        let mut arguments = Arguments::default();
        self.variables(&mut arguments);
        self.parameters(&mut arguments);
        let is_method = self.dares(3, Risk::Data);
        if is_method {
            arguments.declarations.insert(0, "&self".to_owned());
            self.scope.declare(Binding::new("self.gain", &Type::Real));
            let samples = Type::Slice(Box::new(Type::Real));
            self.scope.declare(Binding::new("self.samples", &samples).of(Origin::Data));
        }
        let (result, body) = self.objective_body();
        // A maximum would make a returned infinity the best value.
        if !self.risks.contains(&Risk::Infinity) && self.chance(10) {
            arguments.bounds.push("maximize".to_owned());
        }
        let Arguments { bounds, declarations, values, data, .. } = arguments;
        let has_data = is_method || !data.is_empty();
        let [bounds, declarations, values, data] = [bounds, declarations, values, data].map(listed);
        let function =
            format!("\n#[objective({bounds})]\nfn f({declarations}) -> {result} {{ {body} }}");
        let (function, problem, native) = match is_method {
            true => (
                format!("{MODEL} impl Model {{ {function} }}"),
                format!("{MODEL_VALUE}.f_problem"),
                format!("{MODEL_VALUE}.f"),
            ),
            false => (function, "f::problem".to_owned(), "f".to_owned()),
        };
        let case = format!(
            "problem: |d| {problem}({data}), \
             native: |p, d| ipopt_differential::Returned::or_infinity({native}({values})), \
             has_data: {has_data}, is_total: {}",
            self.is_total
        );
        Program { text: self.items.join("\n") + &function, risks: self.risks, case }
    }

    fn variables(&mut self, arguments: &mut Arguments) {
        let mut add = |g: &mut Self, name: &str, ty: Type, range: &str| {
            let first = arguments.coordinates;
            let (count, value) = match ty {
                Type::Array(_, 2) => {
                    (4, format!("[0, 2].map(|i| [0, 1].map(|j| p[{first} + i + j]))"))
                }
                Type::Array(_, n) => (n, format!("std::array::from_fn(|k| p[{first} + k])")),
                Type::Slice(_) => (3, format!("p[{first}..][..3]")),
                _ => (1, format!("p[{first}] as {ty}")),
            };
            let is_borrowed = matches!(ty, Type::Slice(_)) || count > 1 && g.chance(30);
            let is_mutable = g.chance(30);
            let (mutable, and) = match (is_mutable, is_borrowed) {
                (_, true) => ("", "&"),
                (true, _) => ("mut ", ""),
                _ => ("", ""),
            };
            let binding = Binding::new(name, &ty).behind(and.len());
            g.scope.declare(binding.writable(!mutable.is_empty()));
            arguments.coordinates += count;
            arguments.bounds.push(format!("{name} = {range}"));
            arguments.declarations.push(format!("{mutable}{name}: {and}{ty}"));
            arguments.values.push(format!("{and}{value}"));
        };
        add(self, "x", Type::Real, "-3.0..=3.0");
        if self.chance(60) {
            add(self, "y", Type::Real, "-3.0..=3.0");
        }
        match self.rng.u32(..20) {
            0..8 => add(self, "v", Type::Real.array(3), "-3.0..=3.0"),
            8 => add(self, "v", Type::Real.array(2).array(2), "-3.0..=3.0"),
            9 => add(self, "v", Type::Slice(Box::new(Type::Real)), "[-3.0..=3.0; 3]"),
            _ => {}
        }
        if self.chance(50) {
            let ty = self.integer_type();
            let range = if ty.is_signed() { "-4..=4" } else { "0..6" };
            add(self, "n", ty, range);
        }
    }

    fn parameters(&mut self, arguments: &mut Arguments) {
        let slice = |element| Type::Slice(Box::new(element));
        let all = [
            (16, "column", slice(Type::Real)),
            (9, "rows", slice(Type::Tuple(vec![Type::Real; 2]))),
            (4, "parts", slice(Type::Struct)),
            (12, "weight", Type::Real),
            (10, "count", USIZE),
            (8, "flag", Type::Bool),
        ];
        for (percent, name, ty) in all {
            let is_list = ty.element().is_some();
            if !(if is_list { self.dares(percent, Risk::Data) } else { self.chance(percent) }) {
                continue;
            }
            let (and, origin) = if is_list { ("&", Origin::Data) } else { ("", Origin::Local) };
            self.scope.declare(Binding::new(name, &ty).behind(and.len()).of(origin));
            arguments.declarations.push(format!("#[param] {name}: {and}{ty}"));
            let value = if name == "parts" { PARTS.to_owned() } else { format!("{and}d.{name}") };
            arguments.values.push(value.clone());
            arguments.data.push(value);
        }
    }

    /// The result's type and the body, whose value depends on every variable left in scope.
    fn objective_body(&mut self) -> (Type, String) {
        let result = match self.rng.u32(..100) {
            ..6 if self.risk(Risk::Fallible).is_some() => Type::Result(Box::new(Type::Real)),
            6..8 if self.risk(Risk::Fallible).is_some() => Type::Real.option(),
            8..14 if self.risk(Risk::Infinity).is_some() => Type::Extended,
            _ => Type::Real,
        };
        self.scope.context.returns = Some(result.clone());
        self.scope.context.may_restrict = true;
        let mut body = String::new();
        if result == Type::Extended {
            body += &mark("", &self.fill("if $b { return f64::INFINITY; }", &result));
        }
        for (name, percent) in [("s", 100), ("w0", 55)] {
            if self.chance(percent) {
                let ty = if name == "s" { Type::Real } else { self.state_type() };
                body += &mark("", &format!("let mut {name} = {};", self.expr(&ty)));
                self.scope.declare(Binding::new(name, &ty).writable(true));
            }
        }
        if self.dares(4, Risk::Infinity) {
            body += &mark("", "let mut least = f64::INFINITY;");
            self.scope.declare(Binding::new("least", &Type::Extended).writable(true));
        }
        for _ in 0..self.rng.u32(1..=3) {
            self.fuel = self.rng.u32(2..=9);
            body += &self.statements(1);
        }
        let digest = self.digest_since(0, |_| true).unwrap_or_else(|| Type::Real.simplest());
        match result {
            Type::Real | Type::Extended => body += &digest,
            _ => body += &format!("{}({digest})", super::options::wrapper(&result)),
        }
        (result, body)
    }
}
