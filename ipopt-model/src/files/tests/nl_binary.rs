//! The binary form of `.nl` files.

use std::path::Path;

use super::super::nl;
use super::{Budget, assert_objective, assert_refused, feasible};
use crate::model::Model;

/// One of each segment: maximize `3 d + (-2) + 70000 + 0.1 y` with `d = 2 y + x^2`, subject to
/// `1 <= x + y <= 3`. The mark before a field says how it is stored.
const SEGMENTS: &str = "S i0 i1 $priority i1 i5  S i4 i1 $scale i0 d0.5  V i2 i1 i0 i1 d2 o5 v i0 n d2 \
    C i0 n d0  O i0 i1 o54 i3 o2 n d3 v i2 s h-2 l i70000  d i1 i0 d1  x i1 i0 d0.5 \
    r 0 d1 d3  b 0 d-inf d0.1 2 d0  k i1 i1  J i0 i2 i0 d1 i1 d1  G i0 i1 i1 d0.1";

fn file(form: char, arithmetic: u8, segments: &str) -> Vec<u8> {
    let mut bytes = format!(
        "{form}3 1 1 0\t# größe\n 2 1 1 1 0\n 0 1\n 0 0\n 0 2 0\n 0 1 {arithmetic} 1\n 0 0 0 0 1\n \
         2 1\n 0 0\n 0 0 1 0 0\n"
    )
    .into_bytes();
    let big = if arithmetic == 0 { cfg!(target_endian = "big") } else { arithmetic == 2 };
    let ordered = |little: &[u8]| -> Vec<u8> {
        if big { little.iter().rev().copied().collect() } else { little.to_vec() }
    };
    let integer = |text: &str| ordered(&text.parse::<i32>().unwrap().to_le_bytes());
    let short = |text: &str| ordered(&text.parse::<i16>().unwrap().to_le_bytes());
    for field in segments.split_whitespace() {
        bytes.extend(match field.split_at(1) {
            (letter, "") => letter.into(),
            ("i", value) => integer(value),
            ("h", value) => short(value),
            ("d", value) => ordered(&value.parse::<f64>().unwrap().to_le_bytes()),
            ("o", code) => {
                [vec![b'o'], if form == 'z' { short(code) } else { integer(code) }].concat()
            }
            (_, name) => [integer(&name.len().to_string()), name.into()].concat(),
        });
    }
    bytes
}

fn read(bytes: &[u8]) -> Result<Model, String> {
    assert!(nl::is_binary(bytes));
    let reading = nl::read_binary(bytes, Budget::default())
        .map_err(|fault| fault.report_in_binary(Path::new("m")));
    reading.map(|reading| reading.model)
}

#[test]
fn every_segment_is_read_in_both_byte_orders() {
    for (form, arithmetic) in [('b', 0), ('b', 1), ('b', 2), ('z', 1), ('z', 2)] {
        let model = read(&file(form, arithmetic, SEGMENTS)).unwrap();
        let [x, y] = &model.variables[..] else { panic!("two variables") };
        assert!(model.maximize && !x.integer && y.integer);
        // A double is exact, unlike the decimal 0.1 of the text form.
        assert_eq!([x.lower, x.upper], [[f64::NEG_INFINITY; 2], [0.1; 2]]);
        assert_objective(&model, &[-1.0, 2.0], 70_013.2);
        assert_eq!([1.0, 2.0, 5.0].map(|y| feasible(&model, &[-1.0, y])), [false, true, false]);
    }
}

#[test]
fn an_imported_function_is_read() {
    let segments =
        format!("F i0 i0 i-1 $gsl_sf_gamma {}", SEGMENTS.replace("s h-2", "f i0 i1 s h5"));
    assert_objective(&read(&file('b', 1, &segments)).unwrap(), &[-1.0, 2.0], 70_039.2);
}

#[test]
fn a_file_cut_after_any_byte_is_refused() {
    let whole = file('b', 1, SEGMENTS);
    for end in 2..whole.len() {
        assert!(read(&whole[..end]).is_err(), "{end}");
    }
}

#[test]
fn a_fault_names_its_byte() {
    let start = file('b', 1, "").len();
    let refused = |segments, offset: usize, cause: &str| {
        let expected = format!("m: at byte {}: {cause}", start + offset);
        assert_refused(read(&file('b', 1, segments)), &expected);
    };
    refused("?", 0, "expected the start of a segment, found byte 0x3f");
    refused("C i-1", 1, "expected an index, found -1");
    refused("C i0 n dNaN", 6, "expected a finite number, found NaN");
    refused("b 0 dinf", 2, "expected a finite number, found inf");
    refused("r 5 i1 i1", 1, "complementarity constraints");
    refused("S i0 i1 $sosno", 0, "special ordered sets");
    assert_refused(read(&file('b', 3, SEGMENTS)), "not IEEE doubles");
}
