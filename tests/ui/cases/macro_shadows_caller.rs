macro_rules! shifted {
    ($x:ident, $term:expr) => {
        #[ipopt_core::objective]
        fn f($x: f64) -> f64 {
            let x = 3.0;
            $term + x
        }
    };
}

shifted!(x, x * x);

fn main() {}
