//! Cuts a failing program down, for as long as it fails in the same way.

use std::ops::Range;

use crate::batch::{self, Fate};
use crate::compiler::Compiler;
use crate::generate::Program;
use crate::{Result, marks};

/// A range of the text, and what is to stand there.
type Edit = (Range<usize>, String);

/// The edits that are tried at once: starts of rustc against work that an earlier edit makes vain.
const EDITS_PER_ROUND: usize = 24;

pub fn shrink(
    compiler: &Compiler,
    mut program: Program,
    mut fate: Fate,
) -> Result<(Program, Fate)> {
    let kind = fate.failure().map(|(name, _)| name);
    let still_fails = |fate: &Fate| fate.failure().map(|(name, _)| name) == kind;
    // An edit that has once lost the failure is not tried again, unless it broke the program.
    let (mut vain, mut broken) = (Vec::new(), Vec::new());
    loop {
        let key = |(range, new): &Edit| (program.text[range.clone()].to_owned(), new.clone());
        let mut edits = edits(&program.text);
        edits.retain(|edit| !vain.contains(&key(edit)) && !broken.contains(&key(edit)));
        edits.truncate(EDITS_PER_ROUND);
        if edits.is_empty() {
            return Ok((program, fate));
        }
        let singles: Vec<_> = edits.chunks(1).map(|it| edited(&program, it)).collect();
        let mut good: Vec<Edit> = Vec::new();
        for (edit, fate) in edits.into_iter().zip(batch::run(compiler, &singles)?) {
            let is_apart = |(it, _): &Edit| it.end <= edit.0.start || edit.0.end <= it.start;
            match fate {
                _ if still_fails(&fate) && good.iter().all(is_apart) => good.push(edit),
                _ if still_fails(&fate) => {}
                Fate::Ran(_) => vain.push(key(&edit)),
                _ => broken.push(key(&edit)),
            }
        }
        if good.is_empty() {
            continue;
        }
        let joint: Vec<_> = (1..=good.len()).map(|n| edited(&program, &good[..n])).collect();
        let fates = batch::run(compiler, &joint)?;
        match joint.into_iter().zip(fates).rfind(|(_, fate)| still_fails(fate)) {
            Some(smaller) => (program, fate) = smaller,
            None => return Ok((program, fate)),
        }
        broken.clear();
    }
}

/// The edits that shorten the text, the largest first. A part gives way to its simplest form, or to
/// a part of the same type inside it.
fn edits(text: &str) -> Vec<Edit> {
    let (parts, mut edits) = (marks::parts(text), Vec::new());
    for (k, part) in parts.iter().enumerate() {
        edits.push((part.range.clone(), part.simplest.to_owned()));
        let mut end = 0;
        for inner in parts[k + 1..].iter().take_while(|it| it.range.end < part.range.end) {
            if inner.simplest == part.simplest && end <= inner.range.start {
                end = inner.range.end;
                edits.push((part.range.clone(), text[inner.range.clone()].to_owned()));
            }
        }
    }
    let length = |text: &str| marks::unmarked(text).len();
    let gain = |(range, new): &Edit| length(&text[range.clone()]).saturating_sub(length(new));
    edits.retain(|edit| gain(edit) > 2);
    edits.sort_by_cached_key(|edit| std::cmp::Reverse(gain(edit)));
    edits
}

/// The program after edits that do not overlap.
fn edited(program: &Program, edits: &[Edit]) -> Program {
    let (mut program, mut edits) = (program.clone(), edits.to_vec());
    edits.sort_by_key(|(range, _)| std::cmp::Reverse(range.start));
    for (range, new) in edits {
        program.text.replace_range(range, &new);
    }
    program
}
