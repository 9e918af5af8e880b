//! What a batch tells the driver about one program.

use serde_json::{Value, json};

/// The findings on one program that the macro accepted.
#[derive(Debug, Default)]
pub struct Verdict {
    /// The first contradiction between the two readings.
    pub misread: Option<String>,
    /// The first error from `solve` that is not about the data.
    pub alarm: Option<String>,
    /// The first panic of the library, or the end of a batch that died here.
    pub crash: Option<String>,
    /// Whether `solve` refused some data set.
    pub has_data_error: bool,
    /// The points at which the readings were compared.
    pub points: u64,
    /// Those at which Rust gave a number, and the written tape a narrow enclosure.
    pub sharp_points: u64,
}

impl Verdict {
    pub(crate) fn to_json(&self) -> Value {
        let Self { misread, alarm, crash, has_data_error, points, sharp_points } = self;
        json!([misread, alarm, crash, has_data_error, points, sharp_points])
    }

    /// Reads a line that [`run`](crate::run) wrote.
    pub fn from_json(line: &str) -> serde_json::Result<Self> {
        let (misread, alarm, crash, has_data_error, points, sharp_points) =
            serde_json::from_str(line)?;
        Ok(Self { misread, alarm, crash, has_data_error, points, sharp_points })
    }
}
