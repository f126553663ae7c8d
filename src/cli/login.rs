//! The bot password of the environment, and who may get it.

use std::collections::BTreeSet;
use std::path::PathBuf;

use anyhow::{Context, bail};
use url::Url;

use super::output::complain;
use crate::input::{BotPassword, is_address};

/// The inputs of a run.
pub(super) struct Inputs<'a> {
    /// On the command line.
    pub typed: &'a [PathBuf],
    pub configured: &'a [PathBuf],
    /// The run edits, and no release did that before `EXPRLINT_HOST` was there.
    pub is_strict: bool,
}

pub(super) fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}

pub(super) fn bot_password(inputs: &Inputs) -> anyhow::Result<Option<BotPassword>> {
    let (user, password) = match (variable("EXPRLINT_USER"), variable("EXPRLINT_PASSWORD")) {
        (Some(user), Some(password)) => (user, password),
        (None, None) => return Ok(None),
        _ => bail!("a bot password needs both EXPRLINT_USER and EXPRLINT_PASSWORD"),
    };
    let named = variable("EXPRLINT_HOST").or(only_typed_host(inputs)?);
    let host = named.as_deref().map(host_and_port).transpose()?;
    if host.is_none() {
        warn_of_other_hosts(inputs);
    }
    Ok(Some(BotPassword {
        user,
        password,
        host,
    }))
}

fn hosts(paths: &[PathBuf]) -> BTreeSet<String> {
    let addresses = paths.iter().filter(|path| is_address(path));
    let host = |url: Url| {
        let port = url
            .port()
            .map(|port| format!(":{port}"))
            .unwrap_or_default();
        Some(format!("{}{port}", url.host_str()?))
    };
    addresses
        .filter_map(|path| host(Url::parse(path.to_str()?).ok()?))
        .collect()
}

fn only_typed_host(inputs: &Inputs) -> anyhow::Result<Option<String>> {
    let mut typed = hosts(inputs.typed);
    if inputs.is_strict && typed.len() > 1 && variable("EXPRLINT_HOST").is_none() {
        bail!(
            "these addresses are of several hosts; set EXPRLINT_HOST to the one that may get the password"
        );
    }
    Ok(typed.pop_first().filter(|_| inputs.is_strict))
}

fn warn_of_other_hosts(inputs: &Inputs) {
    let typed = hosts(inputs.typed);
    let all = &typed | &hosts(inputs.configured);
    if all.len() > 1 || all != typed {
        let hosts = Vec::from_iter(all).join(", ");
        let cause = if inputs.configured.iter().any(|path| is_address(path)) {
            ", also where only exprlint.toml names it"
        } else {
            ""
        };
        complain(
            "warning",
            &format!(
                "the password goes to each wiki of this run{cause}: {hosts}; set EXPRLINT_HOST to the one that may get it"
            ),
        );
    }
}

/// A whole address is taken too.
fn host_and_port(text: &str) -> anyhow::Result<(String, Option<u16>)> {
    let authority = text
        .trim()
        .split_once("://")
        .map_or(text.trim(), |(_, rest)| rest);
    // With a scheme of the web, its usual port would be dropped.
    let [url, with_port] =
        ["https", "host"].map(|scheme| Url::parse(&format!("{scheme}://{authority}")).ok());
    let host = url
        .as_ref()
        .filter(|url| url.username().is_empty() && !authority.contains([',', '*']))
        .and_then(Url::host_str);
    let host =
        host.context("EXPRLINT_HOST must name one host, such as wiki.example or localhost:8080")?;
    Ok((host.into(), with_port.and_then(|url| url.port())))
}
