//! `for`, `while` and `loop`.

use syn::{Block, Expr, ExprForLoop, Label};

use super::context::Target;
use super::{Interpreter, MAX_SIZE, Outcome, Stop, Value, refuse};

/// How often a `while` or `loop` may go round after a variable could have ended it: room for loops
/// that also have a counter, against time to refuse those that have none.
const MAX_UNDECIDED_ROUNDS: usize = 1000;

const ENDLESS: &str = "the number of rounds of this loop is not known at build time; write \
                       `for _ in 0..N`, with a `break` inside if it may end early";

impl<'a> Interpreter<'a> {
    pub(super) fn for_loop(&mut self, expr: &'a ExprForLoop) -> Outcome<Value<'a>> {
        let (items, label) = (self.eval(&expr.expr)?, expr.label.as_ref());
        self.frame(Target::Loop, label, |this| {
            let mut round = |this: &mut Self, item| {
                this.scoped(|this| {
                    this.bind(&expr.pat, item).map_err(|stop| stop.at(&expr.pat))?;
                    this.frame(Target::Round, label, |this| this.block(&expr.body)).map(drop)
                })
            };
            this.for_each(&items, &mut round).map_err(|stop| stop.at(&expr.expr))?;
            Ok(Value::unit())
        })
    }

    pub(super) fn while_loop(
        &mut self,
        label: Option<&'a Label>,
        condition: Option<&'a Expr>,
        body: &'a Block,
    ) -> Outcome<Value<'a>> {
        let entry = self.path.truth.clone();
        self.frame(Target::Loop, label, |this| {
            let mut undecided = 0;
            for _ in 0..MAX_SIZE {
                this.scoped(|this| {
                    let go_on = condition.map_or(Ok(Value::Bool(true)), |it| this.read(it))?;
                    let round = |it: &mut Self| it.frame(Target::Round, label, |it| it.block(body));
                    this.branch(go_on, round, |this| this.leave(Target::Loop, None, None))
                })?;
                undecided += usize::from(!this.path.truth.same(&entry));
                if undecided > MAX_UNDECIDED_ROUNDS {
                    break;
                }
            }
            condition.map_or_else(|| refuse(ENDLESS), |it| Err(Stop::error(it, ENDLESS)))
        })
    }
}
