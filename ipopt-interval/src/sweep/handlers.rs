//! Compiles, once for each form, what every sweep does for a costly node.

use super::calls::Handlers;
use super::{backward, forward, gradient, hessian, sources};
use crate::arithmetic::Arithmetic;
use crate::form::Kernel;
use crate::simd::Pack;

pub struct MakeHandlers;

impl Kernel for MakeHandlers {
    type Output = Handlers;

    fn run<A: Arithmetic>(self) -> Handlers {
        macro_rules! handler {
            ($module:ident::$function:ident($($argument:ident),*)) => {
                |$($argument),*| A::Pack::outlined(
                    #[inline(always)]
                    move || $module::$function::<A>($($argument),*),
                )
            };
        }
        Handlers {
            forward: handler!(forward::call(calls, values, slot, first)),
            backward: handler!(backward::call(calls, values, slot, first)),
            slopes: handler!(gradient::slopes(calls, values, slot, first)),
            curvatures: handler!(hessian::curvatures(calls, values, slot, first)),
            sources: handler!(sources::call(calls, values, found, rule, slot, first)),
        }
    }
}
