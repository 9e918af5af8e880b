//! Mistakes in Minibex files.

use super::super::minibex;
use super::{assert_refused, run};

#[track_caller]
fn refused(text: &str, expected: &str) {
    assert_refused(run(minibex::read, text), expected);
}

#[test]
fn a_refusal_names_the_line_and_the_column() {
    refused("variables x;\n/* é */ minimize x + z;", "m:2:22: `z` is not declared");
    refused("variables\n  x in [0, 1]\n  y;", "m:3:3: expected `;`, found `y`");
    refused("variables x;\nminimize (x + 1\n\n", "m:2:16: expected `)`, found the end of the file");
    refused("", "m:1:1: expected `variables`");
}

#[test]
fn forms_that_ibex_reads_surprisingly_are_refused() {
    refused("variables x; minimize x^2^3", "write `(a^b)^c` or `a^(b^c)`");
    refused("variables x; minimize x^-2^3", "write `(a^b)^c` or `a^(b^c)`");
    refused("variables x; minimize 1/-x*3", "write `a/(-b)*c`");
    refused("variables x; minimize x^-2*3", "write `a^(-b)*c`");
    refused("variables a, b in [0, 1]; minimize a", "give `a` its own bounds");
}

#[test]
fn a_decimal_comma_is_named_wherever_it_stands() {
    for text in [
        "constants c = 2,5;\nvariables x; minimize x",
        "variables x in [0,5, 1]; minimize x",
        "variables x in [0, 1,5]; minimize x",
        "variables x; minimize 2,5*x",
        "variables x; minimize (x - 2,5)^2",
        "variables x; minimize sin(0,5*x)",
        "variables x; minimize (2,5)*x",
        "variables x; minimize x constraints 0,5*x <= 1;",
        "variables x; minimize x constraints x <= 1,5;",
        "variables x; minimize x constraints (x + 1,5) <= 1;",
    ] {
        refused(text, "decimal comma");
    }
}

#[test]
fn mistakes_in_expressions_say_what_to_write() {
    for (objective, expected) in [
        ("2x", "write a product with `*`"),
        ("2(x + 1)", "write a product with `*`"),
        ("x(x + 1)", "write a product with `*`"),
        ("x**2", "write a power as `a^b`"),
        ("x − 1", "write `-`"),
        ("log(x)", "write `ln`"),
        ("X", "as in `x`"),
        ("v(0)", "index 0 is outside 1 to 3"),
        ("v[3]", "index 3 is outside 0 to 2"),
        ("v(1.5)", "an index must be a constant whole number"),
        ("v", "expected a number, found a column of 3"),
        ("v*v", "cannot combine a column of 3 with a column of 3"),
        ("atan2(x)", "`atan2` takes 2 arguments, not 1"),
        ("x + oo", "`oo` is no number"),
        ("x /* 1", "never closed"),
        ("x; end x <= 1;", "nothing after `end`"),
        ("x constraints 0 <= x <= 1;", "write two constraints"),
        ("x constraints for k=1:2; x <= k;", "never closed by `end`"),
        ("x constraints X = 1;", "as in `x`"),
        ("x constraints for k=1:2; t = k; x <= t; end x >= t;", "`t` is not declared"),
        ("x constraints PI = 3; x <= PI;", "may be π or a new name"),
        ("x constraints (x + 1);", "expected `<=`, `>=`, `=` or `in`"),
        ("diff(abs(x), x)", "defined by cases"),
        ("diff(x, 2*x)", "with respect to a variable"),
        ("trace(v)", "a square matrix"),
        ("cross(v, v')(1)", "two columns or two rows of 3"),
        ("atanhccc(x)", "not supported"),
        ("x constraints x in [0, v(1)];", "holds a variable"),
    ] {
        refused(&format!("variables x; v[3]; minimize {objective}"), expected);
    }
}

#[test]
fn mistakes_in_declarations_are_refused() {
    for (declarations, expected) in [
        ("variables x; x;", "`x` is declared twice"),
        ("variables x in [1, 0.99999999999999999999];", "this interval is empty"),
        ("variables x in [oo, oo];", "wrong sign"),
        ("variables x in oo;", "`oo` is no number"),
        ("variables x; y in x;", "holds a variable"),
        ("variables x in (0, 1);", "found a row of 2"),
        ("variables x in #7ff8000000000000;", "not a finite number"),
        ("variables x; #add a bound", "a comment starts with `//`"),
        ("variables x[0];", "at least 1"),
        ("constants c = ln(-1); variables x;", "undefined"),
        ("constants c[2] = (1, 2); variables x;", "`;` separates rows"),
    ] {
        refused(&format!("{declarations} minimize 0"), expected);
    }
    refused("function f(a) return f(a); end variables x; minimize f(x)", "declared above it");
    refused("variables x;", "expected `minimize` or `constraints`");
    refused("function f(a) return diff(a, a); end variables x; minimize f(x)", "inside a function");
}

#[test]
fn nesting_has_a_limit() {
    refused(&format!("variables x; minimize x{}", "'".repeat(9)), "more than 8 indices");
    for (start, level) in [("", "("), ("", "-"), ("x constraints ", "for k=1:1;")] {
        refused(&format!("variables x; minimize {start}{}", level.repeat(5_000)), "levels deep");
    }
    let (open, close) = ("(".repeat(5_000), ")".repeat(5_000));
    refused(&format!("variables x; constraints {open}x = 1{close}"), "levels deep");
    let calls: String =
        (1..5_000).map(|k| format!("function f{k}(a) return f{}(a); end ", k - 1)).collect();
    refused(
        &format!("function f0(a) return a; end {calls} variables x; minimize f4999(x)"),
        "levels deep",
    );
}

#[test]
fn the_unrolled_size_has_a_limit() {
    refused(&format!("variables {};", "x".repeat(257)), "longer than 256 characters");
    refused("variables x[100000][100000]; minimize 0", "more than 100000 variables");
    refused("constants c[4000000000][4000000000] = 0; variables x; minimize 0", "too large");
    refused(
        "variables x; minimize sum(k=-9000000000000000000:9000000000000000000, x)",
        "too large",
    );
    refused("variables x[5000]; minimize (x*x')(1,1)", "too large");
    let calls: String =
        (1..60).map(|k| format!("function f{k}(a) return f{0}(f{0}(a)); end ", k - 1)).collect();
    refused(
        &format!("function f0(a) return a; end {calls} variables x; minimize f59(x)"),
        "too large",
    );
}
