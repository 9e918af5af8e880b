//! The command `ipsolve`.

fn main() -> std::process::ExitCode {
    ipopt_cli::run(std::env::args_os().collect()).into()
}
