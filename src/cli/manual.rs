//! The manual page, made from the definition of the flags.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, italic, roman};

use super::arguments::Arguments;
use crate::rules;

const DESCRIPTION: &str = "\
exprlint expands templates as MediaWiki does, and reports the faults in #expr and #ifexpr that \
reach the reader: what readers see, where to edit, and what to write. What it cannot know, such as \
a value from Wikidata, is unknown and never a finding.
It reads XML exports, dumps in any usual container, and folders of page files. A page file ends in \
.wiki, .wikitext, .mediawiki or .mw, and its path is its title.
The report goes to standard output; progress and messages go to standard error.";

type Section = (&'static str, &'static [(&'static str, &'static str)]);

const SECTIONS: [Section; 5] = [
    (
        "EXIT STATUS",
        &[
            ("0", "Nothing at or above --fail-on."),
            (
                "1",
                "Findings; for eval, an expression that fails; for impact, a page that breaks.",
            ),
            (
                "2",
                "A usage error, or input that could not be read whole. The report of what was read \
                 is still written.",
            ),
        ],
    ),
    (
        "CONFIGURATION",
        &[
            (
                "exprlint.toml",
                "Found upward from the paths, or given by --config. Its paths count from its own \
                 folder. Flags win over it. Its keys follow.",
            ),
            (
                "select, extend-select, ignore",
                "Lists of rules or categories: the only ones to run, further ones to run, and ones \
                 not to run.",
            ),
            (
                "[severity]",
                "A table from rules to error, warning or note.",
            ),
            (
                "include",
                "A list of patterns for further files to read as pages, hidden ones too.",
            ),
            (
                "exclude, exclude-titles",
                "Lists of patterns for files and for titles. Such pages serve expansion, but are \
                 not linted.",
            ),
            (
                "templates, siteinfo, language, mediawiki, php, whole-wiki, audit, modules, ask, fail-on, baseline, cache",
                "As the flags of these names.",
            ),
            ("timezone", "The wiki's time zone, such as Europe/Berlin."),
            (
                "translate-numerals",
                "false where the wiki prints Western digits though its language has its own.",
            ),
            ("subpages", "Whether articles have subpages."),
            (
                "[namespaces], [namespace-aliases]",
                "The wiki's own namespaces, from name to number, and its aliases, from alias to \
                 name.",
            ),
            (
                "live-tags, inert-tags, opaque-tags",
                "Extension tags whose body is wikitext and is shown, those in which calls do not \
                 run, and those of which nothing is known.",
            ),
            (
                "[[per-title]]",
                "Sets extend-select, ignore and severity for the pages that match its list of \
                 patterns, titles.",
            ),
        ],
    ),
    (
        "SUPPRESSION",
        &[
            (
                "<!-- exprlint-ignore: RULE, RULE -->",
                "Covers calls that start on its own line or the next. Without a list, it covers \
                 every rule.",
            ),
            (
                "<!-- exprlint-ignore-page: RULE, RULE -->",
                "The same for the whole page.",
            ),
        ],
    ),
    (
        "ENVIRONMENT",
        &[
            (
                "SOURCE_DATE_EPOCH",
                "The wiki's clock, in seconds since 1970, unless --now is given.",
            ),
            (
                "EXPRLINT_USER, EXPRLINT_PASSWORD",
                "A bot password from Special:BotPasswords, for a private wiki and for mend.",
            ),
            (
                "EXPRLINT_HOST",
                "The one host that may get the password. Without it, each wiki of a run does, and \
                 for mend the one whose address was typed.",
            ),
            (
                "EXPRLINT_CONTACT",
                "An e-mail address or a user page for the User-Agent, so that a wiki's operators \
                 can reach you.",
            ),
            (
                "EXPRLINT_TIMEOUT",
                "How many seconds a wiki may stay silent. The default is 30.",
            ),
            (
                "HTTPS_PROXY, HTTP_PROXY, ALL_PROXY, NO_PROXY",
                "The HTTP proxy through which to reach a wiki, also in lower case.",
            ),
            (
                "SSL_CERT_FILE, SSL_CERT_DIR",
                "On Linux, the certificates to trust in place of the system's.",
            ),
            (
                "NO_COLOR",
                "If not empty, turns colours off, unless --color always is given.",
            ),
            (
                "CLICOLOR_FORCE",
                "If not empty, turns colours on also where the output is not a terminal.",
            ),
            (
                "COLUMNS",
                "The width for explain, where the output is not a terminal.",
            ),
            (
                "TMPDIR",
                "Where the text of a compressed dump or a live wiki is kept between the two passes.",
            ),
        ],
    ),
    (
        "EXAMPLES",
        &[
            (
                "exprlint --whole-wiki pages-articles.xml.bz2",
                "Lint a whole dump.",
            ),
            (
                "exprlint https://wiki.example/wiki/Template:Density",
                "Lint a live wiki's template, and the pages that call it.",
            ),
            (
                "exprlint fetch https://wiki.example -o wiki.xml.gz",
                "Save a live wiki as an export.",
            ),
            (
                "exprlint --audit --fix-suggest Template/",
                "Audit templates, and show each fix.",
            ),
            (
                "exprlint --write-baseline exprlint-baseline.json",
                "Record today's findings. With --baseline, only new ones fail.",
            ),
            (
                "exprlint eval --dialect mathjs --to-expr 'max(2, 3)'",
                "Rewrite another language's expression as #expr.",
            ),
            (
                "exprlint expand --templates . '{{Celsius|31.9}}'",
                "Show each calculation that one call makes.",
            ),
        ],
    ),
];

pub(super) fn write(out: &mut dyn Write) -> io::Result<()> {
    let mut command = Arguments::command();
    command.build();
    let page = Man::new(command.clone()).manual("User Commands");
    page.render_title(out)?;
    page.render_name_section(out)?;
    let mut roff = Roff::new();
    // A flag or a rule's name that is hyphenated cannot be searched for or copied.
    roff.control("nh", []).control("ad", ["l"]);
    roff.control("SH", ["SYNOPSIS"]).text([
        bold("exprlint"),
        roman(" ["),
        italic("OPTIONS"),
        roman("] ["),
        italic("PATH"),
        roman("]..."),
    ]);
    roff.control("br", []).text([
        bold("exprlint "),
        italic("COMMAND"),
        roman(" ["),
        italic("OPTIONS"),
        roman("] ["),
        italic("ARGUMENT"),
        roman("]"),
    ]);
    roff.control("SH", ["DESCRIPTION"]);
    DESCRIPTION.lines().for_each(|paragraph| {
        roff.control("PP", []).text([roman(paragraph)]);
    });
    roff.to_writer(out)?;
    page.render_options_section(out)?;
    let mut roff = Roff::new();
    roff.control("SH", ["COMMANDS"]);
    for subcommand in command
        .get_subcommands()
        .filter(|subcommand| !subcommand.is_hide_set())
    {
        item(
            &mut roff,
            &format!("exprlint {}", subcommand.get_name()),
            &subcommand.get_about().unwrap_or_default().to_string(),
        );
        roff.control("RS", []);
        for flag in subcommand
            .get_arguments()
            .filter(|flag| !matches!(flag.get_long(), Some("help" | "color")))
        {
            let values: Vec<_> = flag
                .get_possible_values()
                .iter()
                .map(|value| value.get_name().to_owned())
                .collect();
            let is_listed = flag.get_action().takes_values()
                && !values.is_empty()
                && !flag.is_hide_possible_values_set();
            let values = if is_listed {
                format!(": {}", values.join(", "))
            } else {
                String::new()
            };
            item(
                &mut roff,
                &flag.to_string(),
                &format!("{}{values}", flag.get_help().unwrap_or_default()),
            );
        }
        roff.control("RE", []);
    }
    roff.control("SH", ["LIST OF RULES"]);
    rules::all().iter().for_each(|rule| {
        item(
            &mut roff,
            &format!("{} ({})", rule.name, rule.severity),
            &rule.summary().replace('`', ""),
        )
    });
    for (heading, items) in SECTIONS {
        roff.control("SH", [heading]);
        items
            .iter()
            .for_each(|(term, text)| item(&mut roff, term, text));
    }
    roff.to_writer(out)
}

fn item(roff: &mut Roff, term: &str, text: &str) {
    roff.control("TP", [])
        .text([bold(term)])
        .text([roman(text)]);
}
