//! Proves that a tangent plane lies below a weighted sum of nodes, as it does if the sum is convex.
//!
//! At a point `x*`, reverse differentiation gives each node a weight. The sum less its tangent is then
//! exactly the sum of each node's weight times its *remainder*: its value less its own linearization. So the
//! rules of composition need only the signs of the weights at `x*`. Where a remainder alone has the wrong
//! sign, several are taken together:
//!
//! | Module | Takes together |
//! |---|---|
//! | `curves` | All nodes that are functions of one node, as softplus and Huber's loss are |
//! | `blocks` | Log-sum-exp, norms, and products of powers such as `x²/y` and geometric means |
//! | `quadratic` | All products and squares, as one quadratic form |

mod curves;
mod quadratic;

mod blocks;

mod tangent;

mod streams;

pub use tangent::Request;
