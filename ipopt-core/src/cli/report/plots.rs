//! The report's plots, as SVG.

use std::collections::HashSet;
use std::ops::Range;
use std::time::Duration;

use ipopt_interval::Interval;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;

use super::trace::{Moment, Trace};
use crate::printable::Printable;
use crate::{Problem, Solution};

const SIZE: (u32, u32) = (540, 300);
const BLUE: RGBColor = RGBColor(37, 99, 235);
const ORANGE: RGBColor = RGBColor(234, 88, 12);
const RED: RGBColor = RGBColor(220, 38, 38);
const INK: RGBColor = RGBColor(31, 41, 55);
const GRID: RGBColor = RGBColor(229, 231, 235);

/// The samples of open boxes that are drawn, from the first to the last.
const SHADES: [RGBColor; 4] =
    [RGBColor(191, 219, 254), RGBColor(96, 165, 250), RGBColor(37, 99, 235), RGBColor(23, 37, 84)];

/// The most minimizers that are marked.
const MARKS: usize = 2000;

/// The early bounds, which would dwarf the later ones, may leave the plot. This share of them does.
const EARLY: f64 = 0.25;

/// Axes stay within this magnitude and at least its inverse wide, where ticks can be computed.
const HUGE: f64 = 1e100;

/// An axis is at least this share of its magnitude wide.
const NARROWEST: f64 = 1e-9;

type Failure = DrawingAreaErrorKind<std::io::Error>;
type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

/// The SVG, or none if there is nothing to draw.
pub type Drawn = Result<Option<String>, Failure>;

struct Axis<'n> {
    range: Range<f64>,
    name: &'n str,
    label: fn(&f64) -> String,
    ticks: usize,
}

impl<'n> Axis<'n> {
    /// An axis that holds the finite values, if there are any.
    fn around(
        values: impl Iterator<Item = f64>,
        name: &'n str,
        label: fn(&f64) -> String,
    ) -> Option<Self> {
        let values =
            values.filter(|x| x.is_finite()).map(|x| Interval::point(x.clamp(-HUGE, HUGE)));
        let hull = values.reduce(Interval::hull)?;
        let margin = match hull.is_point() {
            true => 0.1 * hull.mag().max(1.0),
            false => (0.04 * hull.width()).max(NARROWEST * hull.mag()).max(1.0 / HUGE),
        };
        Some(Self { range: hull.lo() - margin..hull.hi() + margin, name, label, ticks: 6 })
    }

    fn time(history: &[Moment]) -> Option<Self> {
        let label = |power: &f64| {
            let time = Duration::try_from_secs_f64(10f64.powf(*power)).unwrap_or_default();
            format!("{time:.1?}").replace(".0", "")
        };
        Self::around(history.iter().map(|moment| moment.seconds.log10()), "time", label)
    }

    fn clamp(&self, x: f64) -> f64 {
        x.clamp(self.range.start, self.range.end)
    }
}

/// A tick's value, without the rounding errors of its computation.
fn plain(x: &f64) -> String {
    let x: f64 = format!("{x:.11e}").parse().unwrap_or(*x);
    if x == 0.0 || (1e-3..1e6).contains(&x.abs()) {
        (x + 0.0).to_string()
    } else {
        format!("{x:e}")
    }
}

fn plot(x: &Axis, y: &Axis, draw: impl FnOnce(&mut Chart) -> Result<(), Failure>) -> Drawn {
    let mut svg = String::new();
    {
        let area = SVGBackend::with_string(&mut svg, SIZE).into_drawing_area();
        let mut layout = ChartBuilder::on(&area);
        layout.margin(4).margin_right(16).x_label_area_size(38).y_label_area_size(76);
        let mut chart = layout.build_cartesian_2d(x.range.clone(), y.range.clone())?;
        let mut mesh = chart.configure_mesh();
        mesh.max_light_lines(0).bold_line_style(GRID).axis_style(INK).label_style((
            "sans-serif",
            15,
            &INK,
        ));
        mesh.x_desc(Printable(x.name).to_string()).x_labels(x.ticks).x_label_formatter(&x.label);
        mesh.y_desc(Printable(y.name).to_string())
            .y_labels(y.ticks)
            .y_label_formatter(&y.label)
            .draw()?;
        draw(&mut chart)?;
        let mut legend = chart.configure_series_labels();
        legend
            .position(SeriesLabelPosition::LowerRight)
            .label_font(("sans-serif", 15, &INK))
            .draw()?;
        area.present()?;
    }
    Ok(Some(svg))
}

/// A value holds until the next one is known. The line starts where it enters the plot.
fn steps(history: &[Moment], y: &Axis, value: impl Fn(&Moment) -> f64) -> Vec<(f64, f64)> {
    let mut points: Vec<(f64, f64)> = Vec::new();
    for moment in history.iter().filter(|moment| value(moment).is_finite() && moment.seconds > 0.0)
    {
        let time = moment.seconds.log10();
        if !y.range.contains(&value(moment)) {
            points.clear();
        }
        points.extend(points.last().map(|&(_, before)| (time, before)));
        points.push((time, y.clamp(value(moment))));
    }
    points
}

pub fn bounds(history: &[Moment]) -> Drawn {
    let later = &history[(EARLY * history.len() as f64) as usize..];
    let values = later.iter().flat_map(|moment| [moment.lower, moment.upper]);
    let (Some(x), Some(y)) = (Axis::time(history), Axis::around(values, "objective", plain)) else {
        return Ok(None);
    };
    plot(&x, &y, |chart| {
        let (upper, lower) =
            (steps(history, &y, |moment| moment.upper), steps(history, &y, |moment| moment.lower));
        for (name, points, colour) in [("upper bound", upper, ORANGE), ("lower bound", lower, BLUE)]
        {
            let key = move |(x, y)| PathElement::new([(x, y), (x + 20, y)], colour.stroke_width(2));
            chart
                .draw_series(LineSeries::new(points, colour.stroke_width(2)))?
                .label(name)
                .legend(key);
        }
        Ok(())
    })
}

pub fn gap(history: &[Moment]) -> Drawn {
    let power = |moment: &Moment| (moment.upper - moment.lower).log10();
    let label = |power: &f64| format!("{:.1e}", 10f64.powf(*power)).replace(".0e", "e");
    let (Some(x), Some(y)) =
        (Axis::time(history), Axis::around(history.iter().map(power), "gap", label))
    else {
        return Ok(None);
    };
    plot(&x, &y, |chart| {
        chart.draw_series(LineSeries::new(steps(history, &y, power), INK.stroke_width(2))).map(drop)
    })
}

pub fn boxes(trace: &Trace, problem: &Problem, solution: &Solution) -> Drawn {
    let samples: Vec<_> = trace.samples.iter().filter(|sample| !sample.is_empty()).collect();
    let shown = (1..=SHADES.len())
        .filter_map(|k| samples.get((k * samples.len()).div_ceil(SHADES.len()).wrapping_sub(1)));
    let paving =
        [(solution.boundary(), ORANGE), (solution.inner(), BLUE)].map(|(boxes, colour)| {
            (Vec::from_iter(boxes.iter().map(|bounds| trace.project(|i| bounds[i]))), colour)
        });
    let is_paved = paving.iter().any(|(boxes, _)| !boxes.is_empty());
    let solutions = solution.solutions().iter().filter(|it| !is_paved || it.is_unique());
    let marks =
        solution.minimizers().iter().map(|it| it.bounds()).chain(solutions.map(|it| it.bounds()));
    let stride = (solution.minimizers().len() + solution.solutions().len()).div_ceil(MARKS).max(1);
    let marks: Vec<_> = marks.step_by(stride).map(|bounds| trace.project(|i| bounds[i])).collect();
    let best = solution.point().map(|point| trace.project(|i| Interval::point(point[i])));
    let domain = trace
        .project(|i| Interval::new(problem.variables[i].lower[0], problem.variables[i].upper[1]));
    let [x, y] = [0, 1].map(|k| {
        // Where the domain has no end, the last boxes and the points say what is worth showing.
        let late =
            samples.last().copied().into_iter().flatten().filter(|_| !domain[k].is_bounded());
        let ends = late
            .chain(&marks)
            .chain(&best)
            .chain(paving.iter().flat_map(|(boxes, _)| boxes))
            .chain([&domain].into_iter().filter(|_| !is_paved))
            .flat_map(|sides| [sides[k].lo(), sides[k].hi()]);
        let name = trace.axes.get(k).map(|&i| problem.variables[i].name);
        let axis = Axis::around(ends, name.unwrap_or_default(), plain)?;
        Some(Axis { ticks: if name.is_some() { axis.ticks } else { 0 }, ..axis })
    });
    let (Some(x), Some(y)) = (x, y) else { return Ok(None) };
    let corners = |[a, b]: &[Interval; 2]| {
        [(x.clamp(a.lo()), y.clamp(b.hi())), (x.clamp(a.hi()), y.clamp(b.lo()))]
    };
    let centre = |[a, b]: &[Interval; 2]| (x.clamp(a.mid()), y.clamp(b.mid()));
    plot(&x, &y, |chart| {
        for (boxes, colour) in &paving {
            // Many boxes cover the same pixels, and one of them is enough.
            let mut seen = HashSet::new();
            let pixels = |sides: &[Interval; 2]| corners(sides).map(|it| chart.backend_coord(&it));
            let distinct = Vec::from_iter(boxes.iter().filter(|sides| seen.insert(pixels(sides))));
            let filled = |sides| Rectangle::new(corners(sides), colour.filled().stroke_width(1));
            chart.draw_series(distinct.into_iter().map(filled))?;
        }
        for (sample, shade) in shown.zip(SHADES).filter(|_| !is_paved) {
            chart.draw_series(sample.iter().map(|sides| Rectangle::new(corners(sides), shade)))?;
        }
        chart.draw_series(marks.iter().map(|sides| Rectangle::new(corners(sides), RED)))?;
        chart.draw_series(marks.iter().map(|sides| Circle::new(centre(sides), 3, RED.filled())))?;
        chart
            .draw_series(
                best.iter().map(|sides| Cross::new(centre(sides), 6, BLACK.stroke_width(2))),
            )
            .map(drop)
    })
}
