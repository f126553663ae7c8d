//! The words that print the wiki's settings and counts, and those that are not computed here.

use crate::expand::expander::{Attempt, Called, Expander, functions};
use crate::expand::extensions::shared::not_computed;
use crate::expand::{Printer, Prints, Reason, Unknown};
use crate::wiki::Site;

functions! {
    SETTING {
        names: Variables[
            "!", "=", "articlepath", "bcp47", "contentlanguage", "dir", "language", "scriptpath",
            "server", "sitename",
        ],
        arguments: [],
        further: Unused,
        prints: Text,
        effects: [],
        run: |expander, call| expander.setting_word(call),
    }
    TOTAL {
        names: FunctionsAndVariables[
            "numberofactiveusers", "numberofadmins", "numberofarticles", "numberofedits",
            "numberoffiles", "numberofpages", "numberofusers",
        ],
        arguments: [],
        further: Setting,
        prints: Count(0),
        effects: [],
        run: |expander, call| expander.statistic(call),
    }
    COUNT {
        names: Functions["numberingroup", "pagesincategory", "pagesize"],
        arguments: [],
        further: Setting,
        prints: Count(1),
        effects: [],
        run: |expander, call| expander.statistic(call),
    }
    PAGE_SETTING {
        names: Functions["defaultsort", "displaytitle"],
        arguments: [Setting],
        further: Unused,
        prints: Nothing,
        effects: [],
        run: |_expander, _| (),
    }
    LIVE {
        names: FunctionsAndVariables[
            "cascadingsources", "pageid", "protectionexpiry", "protectionlevel", "revisionday",
            "revisionday2", "revisionid", "revisionmonth", "revisionmonth1", "revisionsize",
            "revisiontimestamp", "revisionuser", "revisionyear",
        ],
        arguments: [],
        further: Shown,
        prints: Unknown(Reason::LiveValue),
        effects: [],
        run: |_expander, call| not_computed(call),
    }
    OTHER_FUNCTION {
        names: Functions[
            "bcp47", "bidi", "canonicalurl", "canonicalurle", "contentmodel", "dir", "filepath",
            "formal", "formatdate", "fullurl", "fullurle", "gender", "grammar", "int",
            "interlanguagelink", "interwikilink", "isbn", "language", "localurl", "localurle",
            "special", "speciale", "timef", "timefl",
        ],
        arguments: [],
        further: Shown,
        prints: Unknown(Reason::Unsupported),
        effects: [],
        run: |_expander, call| not_computed(call),
    }
    OTHER_VARIABLE {
        names: Variables[
            "contentmodel", "currentversion", "directionmark", "pagelanguage", "servername",
            "stylepath", "userlanguage",
        ],
        arguments: [],
        further: Unused,
        prints: Unknown(Reason::Unsupported),
        effects: [],
        run: |_expander, call| not_computed(call),
    }
}

impl<'a> Expander<'a> {
    fn setting_word(&mut self, call: Called<'a>) -> Attempt<'a> {
        let text = setting(call.function.id(), self.library.site()).ok_or(Reason::Unsupported)?;
        self.print(call.site, Printer::Other, text, &[]);
        Ok(())
    }

    fn statistic(&mut self, call: Called<'a>) {
        let Prints::Count(flag_from) = call.function.prints() else {
            return;
        };
        let mut arguments = vec![self.known(call.first_text())];
        arguments
            .extend((1..=call.site.call.arguments.len()).map(|it| self.nth_text(call.site, it)));
        let mut flags = arguments.iter().skip(flag_from);
        let is_raw = flags
            .any(|flag| flag.map_or(true, |flag| self.library.vocabulary.is("rawsuffix", flag)));
        self.push_unknown(Unknown {
            formatted_count: (!is_raw).then_some(call.site),
            ..Unknown::because(call.site.meets(Reason::LiveValue))
        });
    }
}

/// None where no source gives it.
fn setting<'s>(id: &'s str, site: &'s Site) -> Option<&'s str> {
    let of_language = |key| site.known_language()?.fact(key).first().copied();
    match id {
        "!" => Some("|"),
        "=" => Some("="),
        "articlepath" => site.facts.article_path.as_deref(),
        "bcp47" => of_language("standard-code"),
        "contentlanguage" => Some(site.known_language()?.code),
        "dir" => of_language("direction"),
        "language" => of_language("own-name"),
        "scriptpath" => site.facts.script_path.as_deref(),
        "server" => site.facts.server.as_deref(),
        "sitename" => site.facts.sitename.as_deref(),
        _ => None,
    }
}
