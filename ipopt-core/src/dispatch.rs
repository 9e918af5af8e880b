//! Compiles a step once for each form of the arithmetic.

/// `in_form!(form, |a: T, b: U| -> R { .. })` runs the block in `form`, on the local variables that
/// are listed. Within it, `A` is that form's `Arithmetic`.
///
/// A closure cannot be generic, so this writes the `Kernel` that stands for one. Whatever the block
/// calls must be `#[inline(always)]` to get the form's instructions.
macro_rules! in_form {
    ($form:expr, |$($name:ident: $type:ty),*| $(-> $output:ty)? $body:block) => {{
        struct Step<T>(T);

        impl ipopt_interval::lanes::Kernel for Step<($($type,)*)> {
            #[allow(unused_parens, reason = "they are the unit type where no output is given")]
            type Output = ($($output)?);

            #[inline(always)]
            fn run<A: ipopt_interval::lanes::Arithmetic>(self) -> Self::Output {
                let ($($name,)*) = self.0;
                $body
            }
        }
        $form.run(Step::<($($type,)*)>(($($name,)*)))
    }};
}
pub(crate) use in_form;
