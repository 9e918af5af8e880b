//! Two columns of numbers from a CSV file, as spreadsheets and people save it.

use std::collections::BTreeSet;

use crate::number;

/// In the order in which they are tried. A comma can be part of a number, so it comes last.
const DELIMITERS: [u8; 4] = *b";\t|,";

pub struct Table {
    /// The cells above the two columns, if there are any, made safe to print.
    pub header: Option<[String; 2]>,
    pub pairs: Vec<(f64, f64)>,
}

/// Titles above the header, blank rows and columns, and notes after the numbers are skipped.
pub fn read(bytes: &[u8]) -> Result<Table, String> {
    let text = decode(bytes);
    let attempts: Vec<_> =
        DELIMITERS.map(|it| split(&text, it)).into_iter().collect::<Result<_, _>>()?;
    // The delimiter is the first that gives a pair of numbers.
    let (rows, delimiter) = attempts
        .iter()
        .zip(DELIMITERS)
        .find(|(rows, _)| rows.iter().any(|row| row.numbers() >= 2))
        .ok_or("found no row with two numbers, separated by a comma, a semicolon or a tab")?;
    if let Some(row) = rows.iter().find(|row| row.hides_rows) {
        return Err(format!("line {}: a quote is not closed before the next row", row.line));
    }

    // A faulty first row must not pass for a header.
    let mut first = rows.iter().position(|row| row.numbers() > 0).unwrap_or(0);
    while first > 0 && rows[first - 1].resembles_data() {
        first -= 1;
    }
    let header = rows[..first].last().filter(|row| row.filled().count() >= 2);
    let data = &rows[first..];
    // The columns are the same for every row, so that a blank cell does not shift the next one in.
    let used = data.iter().chain(header).flat_map(Row::filled).map(|(column, _)| column);
    let mut used = used.collect::<BTreeSet<_>>().into_iter();
    let columns = [used.next(), used.next()].map(Option::unwrap_or_default);

    let pairs = data.iter().map(|row| row.pair(columns)).collect::<Result<_, _>>()?;
    let cells = data.iter().flat_map(|row| columns.map(|column| (row.line, row.cell(column))));
    number::check_marks(&cells.collect::<Vec<_>>(), delimiter == b',')?;
    Ok(Table { header: header.map(|row| columns.map(|it| printable(row.cell(it)))), pairs })
}

/// The text, with `\n` at the end of each line. Numbers are ASCII in every legacy code page.
fn decode(bytes: &[u8]) -> String {
    // A byte-order mark overrides this. Without one, a zero byte gives UTF-16 away.
    let encoding = match bytes {
        [_, 0, ..] => encoding_rs::UTF_16LE,
        [0, ..] => encoding_rs::UTF_16BE,
        _ => encoding_rs::UTF_8,
    };
    encoding.decode(bytes).0.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

fn split(text: &str, delimiter: u8) -> Result<Vec<Row>, String> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true);
    let is_padding = |c: char| c.is_whitespace() || matches!(c, '\u{1a}' | '\u{feff}');
    let is_row = |line: &str| {
        let mut cells = line.split(char::from(delimiter)).map(|it| it.trim().trim_matches('"'));
        line.contains(char::from(delimiter)) && cells.any(|cell| number::parse(cell).is_some())
    };
    let mut rows = Vec::new();
    for record in builder.from_reader(text.as_bytes()).records() {
        let record = record.map_err(|error| error.to_string())?;
        let cells = record.iter().map(|cell| cell.trim_matches(is_padding).to_owned()).collect();
        // A record's position is that of the empty lines before it.
        let (line, start) = record.position().map_or((0, 0), |it| (it.line(), it.byte() as usize));
        let skipped = text[start..].lines().take_while(|it| it.is_empty()).count();
        let hides_rows = record.iter().flat_map(|cell| cell.lines().skip(1)).any(is_row);
        let row = Row { line: line + skipped as u64, cells, hides_rows };
        // A comment has a space after its mark. `#N/A` is a spreadsheet's error.
        let is_comment = |cell: &str| cell == "#" || cell.starts_with("# ");
        if hides_rows || row.filled().next().is_some_and(|(_, cell)| !is_comment(cell)) {
            rows.push(row);
        }
    }
    Ok(rows)
}

/// The text with its control characters spelled out.
fn printable(text: &str) -> String {
    let spell = |c: char| if c.is_control() { c.escape_default().collect() } else { c.to_string() };
    text.chars().map(spell).collect()
}

struct Row {
    line: u64,
    cells: Vec<String>,
    /// A quoted cell may span lines, but rows inside one show that its quote was left open.
    hides_rows: bool,
}

impl Row {
    fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    /// The cells that are not blank, with their columns.
    fn filled(&self) -> impl Iterator<Item = (usize, &str)> {
        self.cells.iter().map(String::as_str).enumerate().filter(|(_, cell)| !cell.is_empty())
    }

    fn numbers(&self) -> usize {
        self.cells.iter().filter_map(|cell| number::parse(cell)).count()
    }

    /// Whether it has two numbers behind another delimiter, or with units after them.
    fn resembles_data(&self) -> bool {
        let parts = self.cells.iter().flat_map(|cell| cell.split(DELIMITERS.map(char::from)));
        parts.filter(|part| part.trim().starts_with(|c: char| c.is_ascii_digit())).count() >= 2
    }

    fn pair(&self, [x, y]: [usize; 2]) -> Result<(f64, f64), String> {
        let line = self.line;
        let value = |column| match self.cell(column) {
            "" => {
                Err(format!("line {line}: expected a number in column {}, found none", column + 1))
            }
            cell => number::parse(cell).ok_or_else(|| {
                format!("line {line}: `{}` is not a finite number", printable(cell))
            }),
        };
        let pair = (value(x)?, value(y)?);
        match self.numbers() {
            2 => Ok(pair),
            found => Err(format!(
                "line {line}: expected two numbers, found {found}; keep only the columns to fit"
            )),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::read;

    #[test]
    fn saved_forms_read_the_same() {
        let utf16: Vec<_> =
            "\u{feff}s\tv\r\n0.5\t1\r\n2\t3.25".encode_utf16().flat_map(u16::to_le_bytes).collect();
        let forms: [&[u8]; 8] = [
            b"0.5,1,checked\n2,3.25\n",
            b"\xef\xbb\xbf\"s\",\"v\"\r\n\r\n 0.5 , 1,\r\n,,\r\n\"2\",325e-2,",
            b"Run 7, \xb5M\rs;v\r0,5;1\r;\r2;3,25\r",
            b"sep=;\n# calibrated\ns;v\n0.5;1\n2;3.25\n",
            b",s,v,note\r\r\n,0.5,1,\"two\nlines, one note\"\r\r\n,2,3.25\r\r\n",
            b"0,500;1,000;approx.\n2,000;3,250\n",
            &utf16,
            &utf16[2..],
        ];
        for form in forms {
            assert_eq!(read(form).unwrap().pairs, [(0.5, 1.0), (2.0, 3.25)]);
        }
    }

    #[test]
    fn three_decimals_are_read_where_the_mark_is_certain() {
        for text in
            ["1.125,2\n4,5", "1.125;2.0\n4;5", "1,125\t2,00\n4\t5", "1.125,2.000\n4.000,5.000"]
        {
            assert_eq!(read(text.as_bytes()).unwrap().pairs, [(1.125, 2.0), (4.0, 5.0)]);
        }
    }

    #[test]
    fn doubtful_rows_are_refused_by_line() {
        for (text, expected) in [
            ("s,v\n\n1,n/a\n2,3", "line 3: `n/a` is not a finite number"),
            ("1,2\n#N/A,3", "line 2: `#N/A` is not a finite number"),
            ("1,2\n3,\u{1b}[2J", "line 2: `\\u{1b}[2J` is not a finite number"),
            ("1 mM,2 mM\n3,4", "line 1: `1 mM` is not a finite number"),
            ("0.5,1.5\n3;4", "line 1: `0.5,1.5` is not a finite number"),
            ("1,2\n3,\n", "line 2: expected a number in column 2"),
            ("1,2,\n,3,0.5\n", "line 2: expected a number in column 1"),
            ("s,v,error\n1,,0.5\n3,,0.25\n", "line 2: expected a number in column 2"),
            ("1,2,0.5\n", "line 1: expected two numbers, found 3"),
            ("1,2,\"new\n3,4,old\"\n5,6", "line 1: a quote is not closed"),
            ("1,2\n3,4,\"\n5,6", "line 2: a quote is not closed"),
            ("1,2\n# a,\"b\n5,6", "line 2: a quote is not closed"),
            ("s;v\n1,250;2\n", "line 2: the comma in `1,250`"),
            ("0,5;2\n1.5;3\n", "line 1: the comma in `0,5`"),
            ("750\t2\n1.250\t3\n", "line 2: the point in `1.250`"),
            ("750,2\n1.500,3\n", "line 2: the point in `1.500`"),
            ("s,v\n", "found no row"),
        ] {
            let refusal = read(text.as_bytes()).err().unwrap();
            assert!(refusal.starts_with(expected), "{text:?}: {refusal}");
        }
    }
}
