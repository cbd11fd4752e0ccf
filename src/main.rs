//! The `millpick` program.

fn main() -> std::process::ExitCode {
    millpick::run()
}
