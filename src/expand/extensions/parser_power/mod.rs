//! The ParserPower extension, of which wiki.gg and Fandom each have a fork. Most of its functions
//! parse their result again, so they may expand anything.

mod arguments;
mod escapes;
mod list;
mod list_functions;
mod mapping;
mod operation;
mod order;
mod power;
mod simple;

use self::power::Forks::{Both, BothButEagerOnFandom, OnlyWikiGg};
use self::power::Power;
use super::shared::{no_arguments, whole_body};
use crate::expand::expander::{Extension, functions, tags};

pub(super) static EXTENSION: Extension = Extension {
    functions: &[FUNCTIONS, list_functions::FUNCTIONS],
    tags: TAGS,
};

functions! {
    TRIM {
        names: Hooks["trim"],
        arguments: [Shown],
        further: Unused,
        prints: Text,
        effects: [EXPANDS_ANYTHING],
        run: |expander, call| {
            Power::run(expander, call, Both, &[], |power| power.as_it_is(call.first_text()))
        },
    }
    UNESCAPE {
        names: Hooks["uesc"],
        arguments: [Shown],
        further: Unused,
        prints: Text,
        effects: [EXPANDS_ANYTHING],
        run: |expander, call| {
            Power::run(expander, call, Both, &[], |power| power.unescape_and_run(call.first_text()))
        },
    }
    UNESCAPE_AND_TRIM {
        names: Hooks["trimuesc"],
        arguments: [Shown],
        further: Unused,
        prints: Text,
        effects: [EXPANDS_ANYTHING],
        run: |expander, call| Power::run(expander, call, Both, &[], Power::unescape_and_trim),
    }
    UNESCAPE_AS_TEXT {
        names: Hooks["uescnowiki"],
        arguments: [Shown],
        further: Unused,
        prints: Text,
        effects: [EXPANDS_ANYTHING],
        run: |expander, call| Power::run(expander, call, Both, &[], Power::in_nowiki),
    }
    OR {
        names: Hooks["or"],
        arguments: [],
        further: Alternative,
        prints: Text,
        effects: [EXPANDS_ANYTHING],
        run: |expander, call| {
            Power::run(expander, call, Both, &[], |power| {
                power.first_filled(Power::without_unescaping)
            })
        },
    }
    UNESCAPING_OR {
        names: Hooks["ueor"],
        arguments: [],
        further: Alternative,
        prints: Text,
        effects: [EXPANDS_ANYTHING],
        run: |expander, call| {
            Power::run(expander, call, OnlyWikiGg, &[], |power| {
                power.first_filled(Power::unescape_and_run)
            })
        },
    }
    IF {
        names: Hooks["ueif"],
        arguments: [Condition, Branch(Filled), Branch(Otherwise)],
        further: Unused,
        prints: Text,
        effects: [EXPANDS_ANYTHING],
        run: |expander, call| Power::run(expander, call, Both, &[], Power::if_filled),
    }
    IF_EQ {
        names: Hooks["ueifeq"],
        arguments: [Compared, Compared, Branch(Equal), Branch(Otherwise)],
        further: Unused,
        prints: Text,
        effects: [EXPANDS_ANYTHING],
        run: |expander, call| Power::run(expander, call, Both, &["left", "right"], Power::if_equal),
    }
    SWITCH {
        names: Hooks["ueswitch"],
        arguments: [Compared],
        further: Case,
        prints: Text,
        effects: [EXPANDS_ANYTHING],
        run: |expander, call| {
            let names = ["subject"];
            Power::run(expander, call, BothButEagerOnFandom, &names, Power::switch)
        },
    }
    EXTREME {
        names: Hooks["min", "max"],
        arguments: [],
        further: Lazy,
        prints: Text,
        effects: [],
        run: |expander, call| Power::run(expander, call, OnlyWikiGg, &[], Power::extreme),
    }
    TOKEN {
        names: Hooks["token"],
        arguments: [Shown, Token, Pattern],
        further: Unused,
        prints: Text,
        effects: [EXPANDS_ANYTHING],
        run: |expander, call| {
            let names = ["value", "token", "pattern"];
            Power::run(expander, call, Both, &names, Power::replace_token)
        },
    }
    TOKEN_IF {
        names: Hooks["tokenif"],
        arguments: [Shown, Token, Pattern, Branch(Otherwise)],
        further: Unused,
        prints: Text,
        effects: [EXPANDS_ANYTHING],
        run: |expander, call| {
            let names = ["value", "token", "pattern"];
            Power::run(expander, call, BothButEagerOnFandom, &names, Power::replace_token_if_filled)
        },
    }
    FOLLOW {
        names: Hooks["follow"],
        arguments: [Shown],
        further: Unused,
        prints: Text,
        effects: [EXPANDS_ANYTHING],
        run: |expander, call| Power::run(expander, call, Both, &[], Power::follow),
    }
    MAP_NAMED_ARGUMENTS {
        names: Hooks["argmap"],
        arguments: [Setting, Lazy, Setting, Setting],
        further: Unused,
        prints: Text,
        effects: [EXPANDS_ANYTHING, READS_ALL_ARGUMENTS],
        run: |expander, call| {
            let names = ["template", "glue", "mustcontain", "onlyshow"];
            Power::run(expander, call, OnlyWikiGg, &names, |power| {
                power.map_arguments(Power::by_number_in_name)
            })
        },
    }
    MAP_NUMBERED_ARGUMENTS {
        names: Hooks["iargmap"],
        arguments: [Setting, Setting, Lazy],
        further: Unused,
        prints: Text,
        effects: [EXPANDS_ANYTHING, READS_ALL_ARGUMENTS],
        run: |expander, call| {
            let names = ["template", "n", "glue"];
            Power::run(expander, call, OnlyWikiGg, &names, |power| {
                power.map_arguments(Power::by_position)
            })
        },
    }
    LINKS {
        names: Hooks["linkpage", "linktext"],
        arguments: [Shown],
        further: Unused,
        prints: Text,
        effects: [],
        run: |expander, call| expander.reduce_links_in_call(call),
    }
}

tags! {
    /// Its calls run only when a function unescapes them.
    ESCAPE {
        names: Common[
            "esc", "esc1", "esc2", "esc3", "esc4", "esc5", "esc6", "esc7", "esc8", "esc9",
        ],
        wikitext: whole_body,
        decodes_references: false,
        uses: no_arguments,
        sees_arguments: true,
        runs_when_built: true,
        effects: [],
        run: |expander, site| expander.escape_body(site),
    }
    LINKS_IN_BODY {
        names: Common["linkpage", "linktext"],
        wikitext: whole_body,
        decodes_references: false,
        uses: no_arguments,
        sees_arguments: true,
        runs_when_built: true,
        effects: [],
        run: |expander, site| expander.reduce_links_in_tag(site),
    }
}
