//! Sorts documents into wikis, and describes each wiki from all the sources that speak of it.

use std::sync::Arc;

use super::Problem;
use super::guess_language::guess_language;
use super::store::{Document, Header};
use crate::expr::MediaWikiVersion;
use crate::wiki::{AliasTarget, Language, NamespaceFacts, Site, SiteFacts};

/// What the user says about the wiki.
#[derive(Clone, Debug, Default)]
pub(crate) struct SiteSettings {
    /// For where the linted exports do not say.
    pub language: Option<&'static Language>,
    /// From the flags and the configuration.
    pub facts: SiteFacts,
    /// Takes the place of any that lies beside a dump.
    pub siteinfo: Option<Arc<SiteFacts>>,
}

impl SiteSettings {
    /// The wiki, where there is no input to say more about it.
    pub fn site(&self) -> (Site, Vec<Problem>) {
        let sources = Sources {
            settings: self,
            own: &[],
            serving: &[],
        };
        sources.site()
    }
}

/// The documents of each wiki, in input order.
pub(super) fn group(linted: Vec<Arc<Document>>) -> Vec<Vec<Arc<Document>>> {
    let mut groups: Vec<(Option<String>, Vec<Arc<Document>>)> = Vec::new();
    let mut names = linted.iter().filter_map(|document| dbname(document));
    let is_one_wiki = names
        .next()
        .is_none_or(|first| names.all(|name| name == first));
    for document in linted {
        let name = dbname(&document).filter(|_| !is_one_wiki);
        match groups
            .iter_mut()
            .rfind(|(known, _)| known.as_deref() == name)
        {
            Some((_, members)) => members.push(document),
            None => groups.push((name.map(str::to_owned), vec![document])),
        }
    }
    groups.into_iter().map(|(_, members)| members).collect()
}

fn dbname(document: &Document) -> Option<&str> {
    document.header()?.dbname()
}

fn headers(documents: &[Arc<Document>]) -> impl Iterator<Item = &Header> {
    documents.iter().filter_map(|document| document.header())
}

/// All that speaks of one wiki.
pub(super) struct Sources<'a> {
    pub settings: &'a SiteSettings,
    pub own: &'a [Arc<Document>],
    /// Those of `--templates`, which may come from another wiki.
    pub serving: &'a [Arc<Document>],
}

impl Sources<'_> {
    /// The first source that speaks wins. Also returns the warnings.
    pub fn site(&self) -> (Site, Vec<Problem>) {
        let siteinfo = self.siteinfo().cloned().unwrap_or_default();
        let facts = self
            .settings
            .facts
            .clone()
            .or(siteinfo)
            .or(self.header_facts());
        let wikimedia = facts.dbname.as_deref().and_then(SiteFacts::of_wikimedia);
        let facts = facts.or(wikimedia.unwrap_or_default());
        let code = self.language_code();
        let language = match code {
            Some(code) => Language::find(code),
            None => Some(self.guessed_language(&facts)),
        };
        let site = Site::new(language, facts);
        let warnings = self.warnings(&site, code.unwrap_or(site.language.code));
        (site, warnings)
    }

    /// The wiki as release 0.1 saw it, which gave the titles that baselines may hold.
    pub fn former_site(&self) -> Site {
        let header = self.header_facts();
        let name_only = |stated: &NamespaceFacts| {
            Some(NamespaceFacts::named(stated.number, stated.name.clone()?))
        };
        let facts = SiteFacts {
            mediawiki: Some(MediaWikiVersion::V1_39),
            namespaces: header.namespaces.iter().filter_map(name_only).collect(),
            ..header
        };
        let stated = |documents| {
            headers(documents).find_map(|header| {
                Language::find(header.language.as_ref()?)?.in_release(MediaWikiVersion::V1_39)
            })
        };
        let language = stated(self.own)
            .or(self.settings.language)
            .or_else(|| stated(self.serving))
            .unwrap_or_else(|| self.guessed_language(&facts));
        Site::new(Some(language), facts)
    }

    fn all_headers(&self) -> impl Iterator<Item = &Header> {
        headers(self.own).chain(headers(self.serving))
    }

    fn siteinfo(&self) -> Option<&SiteFacts> {
        let own_name = headers(self.own).find_map(Header::dbname);
        let is_of_this_wiki =
            |header: &&Header| header.is_live || own_name.is_none() || header.dbname() == own_name;
        let mut candidates = headers(self.own).chain(headers(self.serving).filter(is_of_this_wiki));
        let beside_dump = candidates.find_map(|header| header.siteinfo_beside.as_deref());
        self.settings.siteinfo.as_deref().or(beside_dump)
    }

    /// The first header, with the names that all exports give to namespaces.
    fn header_facts(&self) -> SiteFacts {
        let stated = || {
            self.all_headers()
                .filter_map(|header| header.facts.as_deref())
        };
        let mut facts = stated().next().cloned().unwrap_or_default();
        let declared = stated()
            .flat_map(|facts| &facts.namespaces)
            .filter_map(|stated| Some((stated.number, stated.name.as_ref()?)));
        let learned = self
            .all_headers()
            .flat_map(|header| &header.learned_namespaces);
        for (number, name) in declared.chain(learned.map(|(number, name)| (*number, name))) {
            let is_same = |known: &NamespaceFacts| {
                known.number == number && known.name.as_ref() == Some(name)
            };
            if !facts.namespaces.iter().any(is_same) {
                facts.namespaces.push(NamespaceFacts::named(number, name));
            }
        }
        facts
    }

    /// The first code that is known, or else one that is not. None if nothing gives a code.
    fn language_code(&self) -> Option<&str> {
        let stated = |documents| headers(documents).filter_map(|header| header.language.as_deref());
        let of_siteinfo = self
            .siteinfo()
            .and_then(|facts| facts.language_code.as_deref());
        let of_user = self.settings.language.map(|language| language.code);
        let is_known = |code: &&str| Language::find(code).is_some();
        let of_export = stated(self.own).find(is_known);
        // The user's word is only for where the linted exports do not say.
        let best = match of_export {
            Some(_) => of_siteinfo.filter(is_known).or(of_export),
            None => of_user.or(of_siteinfo),
        };
        best.or_else(|| stated(self.own).next())
            .or_else(|| stated(self.serving).find(is_known))
            .or_else(|| stated(self.serving).next())
    }

    fn guessed_language(&self, facts: &SiteFacts) -> &'static Language {
        guess_language(self.own.iter().chain(self.serving), facts).unwrap_or_else(Language::english)
    }

    fn warnings(&self, site: &Site, language_code: &str) -> Vec<Problem> {
        let mut warnings = Vec::new();
        if !site.knows_language {
            let mut documents = self.own.iter().chain(self.serving);
            let export = documents.find(|document| document.header().is_some());
            let message = format!(
                "the language \"{language_code}\" is not known for MediaWiki {}, so what depends \
                 on it is undecided",
                site.mediawiki()
            );
            warnings.push(Problem::new(
                export.map_or("language", |it| &it.origin.path),
                message,
            ));
        }
        for (alias, target) in &self.settings.facts.aliases {
            if let (AliasTarget::Name(name), None) = (target, site.namespaces.number_of(target)) {
                let message = format!(
                    "\"{alias}\" stands for \"{name}\", but the wiki has no such namespace; \
                     [namespaces] can add it"
                );
                warnings.push(Problem::new("[namespace-aliases]", message));
            }
        }
        warnings
    }
}
