//! The methods that change a list in place.

use super::operator::{Comparison, Operator};
use super::sequence::in_bounds;
use super::value::{Place, Sequence};
use super::{Interpreter, Outcome, Value, refuse};

/// The methods that change their receiver.
#[rustfmt::skip]
pub const MUTATING: [&str; 11] = [
    "iter_mut", "push", "extend", "swap", "fill", "reverse", "copy_from_slice",
    "sort", "sort_by", "sort_unstable", "sort_unstable_by",
];

const IN_ORDER: &str =
    "this comparison changes a variable, and Rust does not say how often it runs";

impl<'a> Interpreter<'a> {
    /// One of [`MUTATING`].
    pub(super) fn mutate(
        &mut self,
        name: &str,
        place: Place,
        args: &[Value<'a>],
    ) -> Outcome<Value<'a>> {
        let mut items = match (name, args) {
            ("iter_mut", []) => return Ok(Sequence::All(Value::Mutable(place)).into()),
            ("push", [item]) => return self.push_to(&place, item.clone()).map(|()| Value::unit()),
            _ => match self.fetch(&place)? {
                Value::Order(keys) if name == "reverse" => {
                    return Ok(Value::Order([keys[1].clone(), keys[0].clone()].into()));
                }
                list => {
                    let length = self.finite_length(&list)?;
                    self.known(length).and_then(|_| self.collect(&list))?
                }
            },
        };
        match (name, args) {
            ("extend", [more]) => items.extend(self.collect(more)?),
            ("copy_from_slice", [source]) => {
                let source = self.collect(&self.load(source.clone())?)?;
                if source.len() != items.len() {
                    return self.panic("the slices of `copy_from_slice` differ in length");
                }
                items = source;
            }
            ("fill", [item]) => items.fill(item.clone()),
            ("sort" | "sort_unstable", []) | ("sort_by" | "sort_unstable_by", [_]) => {
                self.sort(&mut items, args.first(), !name.contains("unstable"))?;
            }
            ("reverse", []) => items.reverse(),
            ("swap", [a, b]) => {
                let (a, b) = (self.known(a.clone())?, self.known(b.clone())?);
                let (a, b) = (in_bounds(a, items.len())?, in_bounds(b, items.len())?);
                items.swap(a, b);
            }
            _ => return refuse(format!("`{name}` takes other arguments")),
        }
        self.store(&place, Value::list(items)).map(|()| Value::unit())
    }

    /// Insertion sort as a network of exchanges between neighbours, which keeps ties in order.
    fn sort(
        &mut self,
        items: &mut [Value<'a>],
        order: Option<&Value<'a>>,
        is_stable: bool,
    ) -> Outcome<()> {
        for k in (1..items.len()).flat_map(|end| (0..end).rev()) {
            self.spend(1)?;
            let (a, b) = (items[k].clone(), items[k + 1].clone());
            let [p, q] = match order {
                Some(order) => self.without_effects(IN_ORDER, |this| this.keys(order, &a, &b))?,
                None => [self.scalar(a.clone())?, self.scalar(b.clone())?],
            };
            let (x, y) = (self.scalar(a.clone())?, self.scalar(b.clone())?);
            let is_rising = p.same(&x) && q.same(&y);
            [items[k], items[k + 1]] = if is_rising || p.same(&y) && q.same(&x) {
                let least = self.arithmetic(Operator::Min, x.clone(), y.clone())?;
                let most = self.arithmetic(Operator::Max, x, y)?;
                if is_rising { [least, most] } else { [most, least] }
            } else if is_stable {
                let stays = self.compare(Comparison::AtMost, p, q)?;
                [self.merge(&stays, a.clone(), b.clone())?, self.merge(&stays, b, a)?]
            } else {
                return refuse("an unstable sort leaves ties in any order; write `sort_by`");
            };
        }
        Ok(())
    }
}
