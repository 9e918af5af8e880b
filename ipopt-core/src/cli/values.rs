//! Reads the values of flags. An error says what was expected; the caller names the flag.

use std::time::Duration;

use ipopt_model::Number;

/// New bounds for a variable. Each is two doubles around the exact decimal.
#[derive(Clone, Debug, PartialEq)]
pub struct Bound {
    pub name: String,
    pub lower: [f64; 2],
    pub upper: [f64; 2],
}

fn number(text: &str) -> Result<f64, String> {
    // Model files write infinity as `oo`.
    let spelled = text.trim().to_ascii_lowercase().replace("oo", "inf").replace('∞', "inf");
    match spelled.parse::<f64>() {
        Ok(x) if !x.is_nan() => Ok(x),
        _ if text.replacen(',', ".", 1).parse::<f64>().is_ok_and(f64::is_finite) => {
            Err(format!("`{text}` has a decimal comma; write a point"))
        }
        _ => Err(format!("`{text}` is not a number")),
    }
}

pub fn tolerance(text: &str) -> Result<f64, String> {
    number(text).and_then(|x| {
        if x >= 0.0 && x.is_finite() {
            Ok(x + 0.0)
        } else {
            Err("it must be finite and not negative".into())
        }
    })
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    match number(text)? {
        x if x < 0.0 => Err("a time cannot be negative".into()),
        x => Ok(Duration::try_from_secs_f64(x).unwrap_or(Duration::MAX)),
    }
}

/// A whole number, also in the form `1e6`.
pub fn count(text: &str) -> Result<u64, String> {
    text.parse().or_else(|_| match number(text)? {
        x if x >= 0.0 && x.fract() == 0.0 => Ok(x as u64),
        _ => Err("it must be a whole number and not negative".into()),
    })
}

/// A size such as `256M`, `1.5GB` or `64KiB`. Units are powers of 1024, and none means bytes.
pub fn bytes(text: &str) -> Result<usize, String> {
    let digits = text.trim_end_matches(char::is_alphabetic);
    let power = match text[digits.len()..].to_ascii_uppercase().as_str() {
        "" | "B" => Some(0),
        "K" | "KB" | "KIB" => Some(1),
        "M" | "MB" | "MIB" => Some(2),
        "G" | "GB" | "GIB" => Some(3),
        "T" | "TB" | "TIB" => Some(4),
        _ => None,
    };
    match (number(digits), power) {
        (Ok(x), Some(power)) if x > 0.0 => Ok((x * 1024f64.powi(power)) as usize),
        _ => Err("expected a positive size such as 256M or 1.5G".into()),
    }
}

/// Numbers between commas, with or without the brackets of a JSON list.
pub fn point(text: &str) -> Result<Box<[f64]>, String> {
    text.trim().trim_start_matches('[').trim_end_matches(']').split(',').map(number).collect()
}

/// Two names with a comma between them. One inside brackets belongs to a name, as in `a(1,2),b`.
pub fn pair(text: &str) -> Result<[String; 2], String> {
    let is_closed =
        |name: &str| name.matches(['(', '[']).count() == name.matches([')', ']']).count();
    let comma = text.match_indices(',').map(|(at, _)| at).find(|&at| is_closed(&text[..at]));
    let comma = comma.ok_or("expected two variables with a comma between them, as in x[0],x[3]")?;
    Ok([&text[..comma], &text[comma + 1..]].map(|name| name.trim().to_owned()))
}

/// `NAME=LOW..HIGH`, or `NAME=VALUE` to fix a variable. A side that is left out is infinite.
pub fn bound(text: &str) -> Result<Bound, String> {
    // A name may hold `=`, as in `x[k=1]`. A range holds one only in `..=`.
    let equals = text.rmatch_indices('=').map(|(at, _)| at).find(|&at| !text[..at].ends_with(".."));
    let equals = equals.ok_or("expected NAME=LOW..HIGH, as in x=-1..2.5")?;
    let (name, range) = (&text[..equals], &text[equals + 1..]);
    if range.contains("...") && !range.contains("..=") {
        return Err("three dots are ambiguous; write two, as in 0..3 or 0..0.3".into());
    }
    let (low, high) = ["..=", "..", ":"]
        .iter()
        .find_map(|between| range.split_once(between))
        .unwrap_or((range, range));
    if range.trim().is_empty() || low == range && range.contains(',') {
        return Err("expected NAME=LOW..HIGH, as in x=-1..2.5".into());
    }
    let side = |text: &str, missing: f64| {
        if text.trim().is_empty() { Ok([missing; 2]) } else { enclose(text.trim()) }
    };
    let (lower, upper) = (side(low, f64::NEG_INFINITY)?, side(high, f64::INFINITY)?);
    // Two decimals may lie between the same doubles.
    let exact = |text: &str| Number::decimal(text.trim())?.exact().cloned();
    if lower > upper || exact(low).zip(exact(high)).is_some_and(|(low, high)| low > high) {
        return Err("the bounds are reversed; write the lower one first".into());
    }
    Ok(Bound { name: name.trim().to_owned(), lower, upper })
}

/// The doubles on either side of a finite decimal.
pub fn limit(text: &str) -> Result<[f64; 2], String> {
    let ends = enclose(text.trim())?;
    if ends.iter().all(|end| end.is_finite()) { Ok(ends) } else { Err("it must be finite".into()) }
}

/// The doubles on either side of a decimal, which are the same if it is one or is infinite.
fn enclose(text: &str) -> Result<[f64; 2], String> {
    let nearest = number(text)?;
    Ok(Number::decimal(text).map_or([nearest; 2], |exact| exact.ends()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_decimal_lies_between_its_doubles() {
        let (infinity, tiny) = (f64::INFINITY, 0f64.next_up());
        for (text, ends) in [
            ("0.1", [0.1f64.next_down(), 0.1]),
            ("-0.1", [-0.1, (-0.1f64).next_up()]),
            ("0.3", [0.3, 0.3f64.next_up()]),
            ("+002.500e2", [250.0; 2]),
            (".5", [0.5; 2]),
            ("-0", [0.0; 2]),
            ("1e-999", [0.0, tiny]),
            ("-1e-999", [-tiny, 0.0]),
            ("1e999", [f64::MAX, infinity]),
            ("-1e999", [-infinity, f64::MIN]),
            ("-inf", [-infinity; 2]),
        ] {
            assert_eq!(enclose(text), Ok(ends), "{text}");
        }
    }

    #[test]
    fn bounds_in_every_form() {
        let read = |text| bound(text).map(|bound| (bound.name, bound.lower[0], bound.upper[1]));
        assert_eq!(read("x[1] = -1..=2.5"), Ok(("x[1]".into(), -1.0, 2.5)));
        assert_eq!(read("x=0.."), Ok(("x".into(), 0.0, f64::INFINITY)));
        assert_eq!(read("x=3"), Ok(("x".into(), 3.0, 3.0)));
        assert_eq!(read("x[a=1,b=2]=1..=2"), Ok(("x[a=1,b=2]".into(), 1.0, 2.0)));
        assert_eq!(read("x[t=0:1]=4"), Ok(("x[t=0:1]".into(), 4.0, 4.0)));
        assert_eq!(read("x=0...=.5"), Ok(("x".into(), 0.0, 0.5)));
        for text in ["x=-oo..oo", "x=-OO..+oo", "x=-∞:∞", "x=-inf..infinity"] {
            assert_eq!(read(text), Ok(("x".into(), f64::NEG_INFINITY, f64::INFINITY)), "{text}");
        }
        for text in ["x=0...3", "x=-1...5", "x=...5", "x=0 ... 3", "x=1....5"] {
            assert!(read(text).unwrap_err().contains("ambiguous"), "{text}");
        }
        for text in [
            "x",
            "x[k=1]",
            "x=1oo",
            "x=",
            "x=2..1",
            "x=nan..1",
            "x=0,5..1",
            "x=0,5",
            "x=0.10000000000000000001..0.1",
        ] {
            assert!(read(text).is_err(), "{text}");
        }
    }

    #[test]
    fn sizes_are_powers_of_1024() {
        assert_eq!(
            ["256M", "1.5gb", "64KiB", "1000"].map(bytes),
            [Ok(256 << 20), Ok(3 << 29), Ok(64 << 10), Ok(1000)]
        );
        assert!(["", "M", "0", "-1G", "3X", "1é"].iter().all(|text| bytes(text).is_err()));
    }
}
