//! Proofs that a square system of equations has a zero in a box, or exactly one, or none.

mod gauss_seidel;
mod hansen_sengupta;
mod krawczyk;

pub use gauss_seidel::{Roots, System};
pub use hansen_sengupta::HansenSengupta;
pub use krawczyk::Krawczyk;
