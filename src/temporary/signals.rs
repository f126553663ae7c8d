//! Cleans up before a signal ends the process.

use std::io;

/// Runs `clean_up` on SIGINT, SIGTERM or SIGHUP. The process then dies of that signal, as its
/// parent expects, while the guard that `clean_up` returns is still held.
#[cfg(unix)]
pub(super) fn before_exit<Guard: 'static>(clean_up: fn() -> Guard) -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    use signal_hook::iterator::Signals;

    // A signal that the parent has turned off, as `nohup` does, must not end the run. Where the
    // system does not say which those are, SIGHUP may be one.
    let bit = |signal: i32| 1 << (signal - 1);
    let ignored = ignored_signals().unwrap_or(bit(SIGHUP));
    let mut signals = Signals::new([0; 0])?;
    let handle = signals.handle();
    std::thread::Builder::new().spawn(move || {
        for signal in signals.forever() {
            let _guard = clean_up();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    })?;
    // Signals are added only now, since without the thread they would be lost.
    [SIGINT, SIGTERM, SIGHUP]
        .into_iter()
        .filter(|signal| ignored & bit(*signal) == 0)
        .try_for_each(|signal| handle.add_signal(signal))
}

/// A mask whose lowest bit stands for signal 1. Only Linux gives it without `unsafe`.
#[cfg(unix)]
fn ignored_signals() -> Option<u128> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status
        .lines()
        .find_map(|line| line.strip_prefix("SigIgn:"))?;
    u128::from_str_radix(mask.trim(), 16).ok()
}

/// Runs `clean_up` on Ctrl-C or Ctrl-Break, and exits while the guard that it returns is held.
#[cfg(windows)]
pub(super) fn before_exit<Guard: 'static>(clean_up: fn() -> Guard) -> io::Result<()> {
    const STATUS_CONTROL_C_EXIT: u32 = 0xC000_013A;
    let handler = move || {
        let _guard = clean_up();
        std::process::exit(STATUS_CONTROL_C_EXIT.cast_signed());
    };
    ctrlc::set_handler(handler).map_err(io::Error::other)
}
