#![allow(unused)]

macro_rules! nested {
    ([] $body:tt) => {
        #[ipopt_core::objective]
        fn f(x: f64) -> f64 $body
    };
    ([$level:tt $($more:tt)*] $body:tt) => {
        nested!([$($more)*] { { { { { { { { { { $body } } } } } } } } } });
    };
}

nested!([. . . . . . . . . . . . . . . . . . . . .] { 0.0 });

fn main() {}
