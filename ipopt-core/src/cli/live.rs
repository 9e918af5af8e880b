//! What is shown while the search runs: the progress line, and checkpoints that fail.

use std::fmt::Display;
use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use ipopt_interval::decimal;

use super::Voice;
use crate::{Progress, Settings};

/// The time between updates. A solve shorter than this shows nothing.
const INTERVAL: Duration = Duration::from_millis(200);

/// The significant digits of the bounds: enough to see them move, in a line of 80 columns.
const DIGITS: usize = 7;

#[derive(Clone)]
pub struct Live {
    /// Present on a terminal, and filled at the first update.
    bar: Option<Arc<OnceLock<ProgressBar>>>,
    checkpoints: bool,
    voice: Voice,
}

impl Live {
    pub fn new(checkpoints: bool, voice: Voice) -> Self {
        let terminal = !voice.muted && io::stdout().is_terminal() && io::stderr().is_terminal();
        Self { bar: terminal.then(Arc::default), checkpoints, voice }
    }

    /// Adds the callback, if there can be anything to show.
    pub fn attach(&self, settings: Settings) -> Settings {
        if self.bar.is_none() && !self.checkpoints {
            return settings;
        }
        let (live, mut before) = (self.clone(), None);
        settings.progress(INTERVAL, move |progress| {
            live.update(progress, before.as_ref());
            before = Some(progress.clone());
            ControlFlow::Continue(())
        })
    }

    fn update(&self, now: &Progress, before: Option<&Progress>) {
        let bar = self.bar.as_ref().map(|bar| bar.get_or_init(new_bar));
        if let Some(error) = now
            .checkpoint_error()
            .filter(|&error| before.and_then(Progress::checkpoint_error) != Some(error))
        {
            self.say(format_args!(
                "warning: {error}; an earlier checkpoint there is kept, and the search goes on"
            ));
        }
        if let Some(bar) = bar {
            bar.set_message(line(now, before));
        }
    }

    /// Writes a message above the progress line.
    pub fn say(&self, text: impl Display) {
        match self.bar.as_ref().and_then(|bar| bar.get()) {
            Some(bar) => bar.suspend(|| self.voice.say(text)),
            None => self.voice.say(text),
        }
    }

    /// Removes the line, to make room for the result.
    pub fn clear(&self) {
        if let Some(bar) = self.bar.as_ref().and_then(|bar| bar.get()) {
            bar.finish_and_clear();
        }
    }
}

fn new_bar() -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_msg}")
        .unwrap_or_else(|_| ProgressStyle::default_spinner());
    ProgressBar::new_spinner().with_style(style)
}

fn line(now: &Progress, before: Option<&Progress>) -> String {
    let (lower, upper) = (decimal::down(now.lower(), DIGITS), decimal::up(now.upper(), DIGITS));
    let rate = before.map(|before| {
        now.boxes().saturating_sub(before.boxes()) as f64 / (now.seconds() - before.seconds())
    });
    let rate = rate.map_or(String::new(), |rate| format!("  {} boxes/s", short(rate)));
    let (seconds, gap, open) =
        (now.seconds() as u64, now.upper() - now.lower(), short(now.open_boxes() as f64));
    let clock = format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    format!("{clock}  [{lower}, {upper}]  gap {gap:.1e}  {open} open{rate}")
}

/// A count in a few characters, such as `12.3k`.
pub fn short(count: f64) -> String {
    match [(1e9, 'G'), (1e6, 'M'), (1e3, 'k')].into_iter().find(|&(unit, _)| count >= unit) {
        Some((unit, letter)) => format!("{:.1}{letter}", count / unit),
        None => format!("{count:.0}"),
    }
}
