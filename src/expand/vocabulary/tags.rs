//! Which tags a wiki has: those of the table, as its siteinfo and its configuration amend them.

use crate::expand::signature::{TagNames, TagSignature};
use crate::wiki::SiteFacts;
use crate::wikitext::{TagSyntax, Tags};

/// The Translate extension takes these away before the parser sees them.
const STRIPPED: [&str; 2] = ["translate", "tvar"];
/// Siteinfo lists one of these where a wiki has that extension.
const OF_TRANSLATE: [&str; 2] = ["translate", "languages"];

/// Of two entries with one name, the first counts.
pub(super) fn of_wiki(facts: &SiteFacts, signatures: &[&'static TagSignature]) -> Tags {
    let installed = facts.tags.as_deref();
    let is_installed = |name: &&&str| installed.is_none_or(|installed| is_among(name, installed));
    let (mut configured, mut described, mut others) = (Vec::new(), Vec::new(), Vec::new());
    for (number, signature) in signatures.iter().enumerate() {
        let syntax = TagSyntax {
            number,
            wikitext: signature.wikitext,
            decodes_references: signature.decodes_references,
            is_guessed: installed.is_none() && matches!(signature.names, TagNames::Rare(_)),
        };
        let entry = |name: &str| (name.to_owned(), syntax);
        match signature.names {
            TagNames::Common(names) | TagNames::Rare(names) => {
                described.extend(names.iter().filter(is_installed).map(|name| entry(name)))
            }
            TagNames::Configured(kind) => {
                let of_kind = facts.configured_tags.iter().filter(|(_, own)| *own == kind);
                configured.extend(of_kind.map(|(name, _)| entry(name)))
            }
            TagNames::Others => {
                let listed = installed.into_iter().flatten();
                let seen_by_parser = listed.filter(|name| !is_among(name, &STRIPPED));
                others.extend(seen_by_parser.map(|name| entry(name)));
            }
        }
    }
    let is_configured = |(name, _): &(String, _)| is_among(name, &STRIPPED);
    Tags {
        by_name: [configured, described, others].concat(),
        has_translation_marks: OF_TRANSLATE.iter().any(|name| is_installed(&name))
            && !facts.configured_tags.iter().any(is_configured),
    }
}

fn is_among(name: &str, names: &[impl AsRef<str>]) -> bool {
    (names.iter()).any(|known| known.as_ref().eq_ignore_ascii_case(name))
}
