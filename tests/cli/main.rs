//! Tests of the real program, on files that they write. They are one target, so that there is one
//! thing to link.

mod account;
mod baseline;
mod cache;
mod changed_files;
mod commands;
mod configuration;
mod diff;
mod editors;
mod exit_codes;
mod extensions;
mod farms;
mod fixed_export;
mod fixing;
mod formats;
mod forms;
mod generated;
mod impact;
#[cfg(unix)]
mod links;
mod live;
mod lua;
mod lua_libraries;
mod output;
mod random_wiki;
mod runaways;
mod samples;
mod shortcuts;
#[cfg(target_os = "linux")]
mod signals;
mod site;
mod stored;
mod summary;
mod support;
#[cfg(unix)]
mod tutorial;
mod walking;
mod wording;
mod wrong_answers;
