//! Which proxy the environment names for an address.

use std::net::IpAddr;

use ureq::Proxy;
use url::{Host, Url};

use super::failure::Failure;

pub(super) fn is_loopback(url: &Url) -> bool {
    match url.host() {
        Some(Host::Domain(name)) => name == "localhost",
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        None => false,
    }
}

/// Each scheme has its own variable. Loopback has no proxy, which would see a password in the
/// clear.
pub(super) fn proxy_for(url: &Url) -> Result<Option<Proxy>, Failure> {
    let is_exempt = variable("no_proxy").is_some_and(|(_, list)| is_listed(url, &list));
    let set = variable(&format!("{}_proxy", url.scheme())).or_else(|| variable("all_proxy"));
    let Some((name, value)) = set.filter(|_| !is_exempt && !is_loopback(url)) else {
        return Ok(None);
    };
    let is_http = !value.to_ascii_lowercase().starts_with("socks");
    match Proxy::new(&value) {
        Ok(proxy) if is_http => Ok(Some(proxy)),
        _ => Err(Failure::fatal(format!(
            "{name} does not name an HTTP proxy"
        ))),
    }
}

/// Its name as it is spelt, and its value. Lower case wins.
fn variable(name: &str) -> Option<(String, String)> {
    [name.into(), name.to_uppercase()]
        .into_iter()
        .find_map(|name| {
            let value = std::env::var(&name).ok()?;
            (!value.is_empty()).then_some((name, value))
        })
}

/// Reads `no_proxy` as curl does. ureq's own reading knows neither subdomains nor spaces.
fn is_listed(url: &Url, list: &str) -> bool {
    let covers = |entry: &str| match url.host() {
        _ if entry == "*" => true,
        Some(Host::Domain(name)) => {
            let parent = entry
                .trim_start_matches('*')
                .trim_matches('.')
                .to_lowercase();
            let below = name.trim_end_matches('.').strip_suffix(&parent);
            below.is_some_and(|below| below.is_empty() || below.ends_with('.'))
        }
        Some(Host::Ipv4(address)) => is_in_network(address.into(), entry) == Some(true),
        Some(Host::Ipv6(address)) => is_in_network(address.into(), entry) == Some(true),
        None => false,
    };
    list.split([',', ' ', '\t'])
        .filter(|entry| !entry.is_empty())
        .any(covers)
}

/// `network` is an address, with or without the length of its prefix.
fn is_in_network(address: IpAddr, network: &str) -> Option<bool> {
    let (start, length) = network.split_once('/').unwrap_or((network, "128"));
    let differing = match (address, start.trim_matches(['[', ']']).parse().ok()?) {
        (IpAddr::V4(own), IpAddr::V4(start)) => u128::from(own.to_bits() ^ start.to_bits()) << 96,
        (IpAddr::V6(own), IpAddr::V6(start)) => own.to_bits() ^ start.to_bits(),
        _ => return None,
    };
    Some(differing.leading_zeros() >= length.parse().ok()?)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn url(host: &str) -> Url {
        Url::parse(&format!("http://{host}/")).unwrap()
    }

    #[test]
    fn loopback_is_known_by_the_address_alone() {
        let test = |host| is_loopback(&url(host));
        assert_eq!(["localhost:80", "127.0.0.1", "[::1]"].map(test), [true; 3]);
        let others = ["localhost.example", "127.0.0.1.example", "192.0.2.1"];
        assert_eq!(others.map(test), [false; 3]);
    }

    #[test]
    fn an_exemption_covers_subdomains_and_networks() {
        for list in [
            "*",
            "b.example",
            "x.test, .B.example.",
            "x.test a.b.example",
        ] {
            assert!(is_listed(&url("a.b.example:8080"), list), "{list}");
        }
        for list in ["", "ab.example", "xample", "c.a.b.example", "a.b"] {
            assert!(!is_listed(&url("a.b.example"), list), "{list}");
        }
        let lists = [
            "192.0.2.1",
            "192.0.2.0/24",
            "192.0.2.2",
            "192.0.3.0/24",
            "2.1",
        ];
        assert_eq!(
            lists.map(|list| is_listed(&url("192.0.2.1"), list)),
            [true, true, false, false, false]
        );
    }
}
