//! Files as people save them.

use std::fs;

use super::super::encoding::decode;
use super::super::{limits::Purpose, load::load};

const TEXT: &str = "// Größe\nvariables x;\nminimize x\n";

#[test]
fn every_encoding_gives_the_same_text() {
    for text in [
        TEXT.to_owned(),
        format!("\u{FEFF}{TEXT}"),
        TEXT.replace('\n', "\r\n"),
        TEXT.replace('\n', "\r"),
    ] {
        let (halves, wholes) = (text.encode_utf16(), text.chars().map(u32::from));
        let encoded: [Vec<u8>; 5] = [
            text.bytes().collect(),
            halves.clone().flat_map(u16::to_le_bytes).collect(),
            halves.flat_map(u16::to_be_bytes).collect(),
            wholes.clone().flat_map(u32::to_le_bytes).collect(),
            wholes.flat_map(u32::to_be_bytes).collect(),
        ];
        assert!(encoded.iter().all(|bytes| decode(bytes) == TEXT), "{text:?}");
    }
    let latin1: Vec<_> = TEXT.chars().map(|c| c as u8).collect();
    assert_eq!(decode(&latin1), TEXT);
}

#[test]
fn a_file_that_cannot_be_read_is_named() {
    let path = std::env::temp_dir().join(format!("ipopt-model-{}.bch", std::process::id()));
    let refusal = |path| load(path, Purpose::Compiling).err().unwrap();
    assert!(refusal(&path).starts_with(&format!("cannot read {}: ", path.display())));
    assert!(refusal(path.parent().unwrap()).ends_with("not a regular file"));
    fs::File::create(&path).unwrap().set_len(Purpose::Compiling.file_bytes() + 1).unwrap();
    let too_large = refusal(&path);
    fs::write(&path, "variables x;\nminimize y").unwrap();
    let mistaken = refusal(&path);
    fs::remove_file(&path).unwrap();
    assert!(too_large.contains("larger than 8 MiB; `Problem::read`"));
    assert_eq!(mistaken, format!("{}:2:10: `y` is not declared", path.display()));
}

#[test]
fn extensions_may_be_in_upper_case_and_stale_names_are_a_warning() {
    let path = std::env::temp_dir().join(format!("IPOPT-MODEL-{}.NL", std::process::id()));
    let columns = path.with_extension("COL");
    let model = super::nl::file("1 0 0", "0 0 0", "0 0 0 0 0", "b|3").replacen('g', "G", 1);
    fs::write(&path, model).unwrap();
    let loaded = ["\u{FEFF}x\r\n", "x\ny\n"].map(|names| {
        fs::write(&columns, names).unwrap();
        load(&path, Purpose::Compiling).unwrap()
    });
    [path, columns].into_iter().try_for_each(fs::remove_file).unwrap();
    assert_eq!(loaded.each_ref().map(|it| it.model.variables[0].name.as_str()), ["x", "v0"]);
    assert_eq!(loaded.each_ref().map(|it| it.warnings.len()), [0, 1]);
    assert!(loaded[1].warnings[0].contains("these names are ignored"));
}
