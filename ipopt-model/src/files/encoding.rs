//! Turns a file's bytes into text, however an editor saved them.

use std::borrow::Cow;

/// The text, without byte-order marks and with `\n` at the end of each line.
///
/// Everything that carries meaning is ASCII, so bytes that are not UTF-8 can be read as Latin-1
/// whatever their code page: at worst a comment comes out garbled.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    // Without an early exit, the test is vectorized.
    let is_plain = bytes.iter().fold(true, |all, byte| {
        all & ((*byte >= b' ') & (*byte <= b'~') | (*byte == b'\t') | (*byte == b'\n'))
    });
    if is_plain && let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    // Without a mark, the zero bytes of the first character give the wide encodings away.
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [1..=0x7F, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=0x7F, ..] => utf32(bytes, u32::from_be_bytes),
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => utf16(bytes, u16::from_be_bytes),
        _ => utf8(bytes),
    };
    // DOS editors end a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}');
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").into()
}

fn utf8(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| char::from(byte)));
    }
    text
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units: Vec<_> = bytes.as_chunks().0.iter().map(|&pair| unit(pair)).collect();
    String::from_utf16_lossy(&units)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let decode = |&quad| char::from_u32(unit(quad)).unwrap_or(char::REPLACEMENT_CHARACTER);
    bytes.as_chunks().0.iter().map(decode).collect()
}
