//! The `exprlint` program.

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    exprlint::run_command_line(std::env::args_os())
}
