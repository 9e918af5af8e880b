//! Numbers in cells, with a decimal point or a decimal comma.

/// The value of a cell, if either mark in it is the decimal one.
pub fn parse(cell: &str) -> Option<f64> {
    cell.replace(',', ".").replace('−', "-").parse().ok().filter(|value: &f64| value.is_finite())
}

/// Refuses the first of these numbers whose mark may not be the decimal one. Each comes with its
/// line. Where commas separate the cells, the point is expected to be decimal.
pub fn check_marks(numbers: &[(u64, &str)], commas_separate: bool) -> Result<(), String> {
    let any = |test: &dyn Fn(&str) -> bool| numbers.iter().any(|(_, cell)| test(cell));
    for (mark, name) in [(',', "comma"), ('.', "point")] {
        // A number such as `0,5` or `12.25` shows that its mark is decimal throughout the file.
        let is_proved = any(&|cell| cell.contains(mark) && !may_group(cell, mark));
        let is_mixed = mark == ',' && any(&|cell| cell.contains('.'));
        if is_proved && !is_mixed {
            continue;
        }
        // No format pads `1.500` with zeros and writes `500` without any.
        let has_bare = any(&|cell| !cell.contains(mark));
        let is_expected =
            |cell: &str| mark == '.' && commas_separate && !(has_bare && cell.ends_with('0'));
        if let Some((line, cell)) =
            numbers.iter().find(|(_, cell)| cell.contains(mark) && !is_expected(cell))
        {
            let (whole, decimal) = (cell.replace(mark, ""), cell.replace(mark, "."));
            let advice = if may_group(cell, mark) {
                format!("write `{whole}` or `{decimal}0`")
            } else {
                "other numbers have a point, so write all of them with one".to_owned()
            };
            return Err(format!(
                "line {line}: the {name} in `{cell}` is ambiguous: it may be decimal or group \
                 thousands; {advice}"
            ));
        }
    }
    Ok(())
}

/// Whether `mark` stands where it would if it grouped thousands, as in `1,234` or `12.500`.
fn may_group(cell: &str, mark: char) -> bool {
    cell.trim_start_matches(['+', '-', '−']).split_once(mark).is_some_and(|(head, tail)| {
        (1..=3).contains(&head.len())
            && !head.starts_with('0')
            && tail.len() == 3
            && tail.bytes().all(|byte| byte.is_ascii_digit())
    })
}
