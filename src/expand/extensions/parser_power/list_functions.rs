//! The descriptions of ParserPower's functions for lists.

use super::power::Forks::BothButEagerOnFandom;
use super::power::Power;
use crate::expand::expander::functions;

functions! {
    COUNT {
        names: Hooks["lstcnt"],
        arguments: [Setting, Setting],
        further: Unused,
        prints: Text,
        effects: [],
        run: |expander, call| {
            let names = ["list", "insep"];
            Power::run(expander, call, BothButEagerOnFandom, &names, Power::count)
        },
    }
    COUNT_UNIQUE {
        names: Hooks["lstcntuniq"],
        arguments: [Setting, Setting, Setting],
        further: Unused,
        prints: Text,
        effects: [],
        run: |expander, call| {
            let names = ["list", "insep", "uniquecs"];
            Power::run(expander, call, BothButEagerOnFandom, &names, Power::count_unique)
        },
    }
    SEPARATE {
        names: Hooks["lstsep"],
        arguments: [Shown, Setting, Lazy, Lazy],
        further: Unused,
        prints: Text,
        effects: [EXPANDS_ANYTHING],
        run: |expander, call| {
            let names = ["list", "insep", "outsep", "outconj"];
            Power::run(expander, call, BothButEagerOnFandom, &names, Power::separate)
        },
    }
    ELEMENT {
        names: Hooks["lstelem"],
        arguments: [Shown, Setting, Setting],
        further: Unused,
        prints: Text,
        effects: [EXPANDS_ANYTHING],
        run: |expander, call| {
            let names = ["list", "insep", "index"];
            Power::run(expander, call, BothButEagerOnFandom, &names, Power::element)
        },
    }
    PART {
        names: Hooks["lstsub"],
        arguments: [Shown, Setting, Lazy, Setting, Setting],
        further: Unused,
        prints: Text,
        effects: [EXPANDS_ANYTHING],
        run: |expander, call| {
            let names = ["list", "insep", "outsep", "index", "length"];
            Power::run(expander, call, BothButEagerOnFandom, &names, Power::part)
        },
    }
    FIND {
        names: Hooks["lstfnd"],
        arguments: [Setting, Lazy, Setting, Setting],
        further: Unused,
        prints: Text,
        effects: [EXPANDS_ANYTHING],
        run: |expander, call| {
            let names = ["value", "list", "insep", "csoption"];
            Power::run(expander, call, BothButEagerOnFandom, &names, Power::find)
        },
    }
    INDEX {
        names: Hooks["lstind"],
        arguments: [Setting, Setting, Setting, Setting],
        further: Unused,
        prints: Text,
        effects: [],
        run: |expander, call| {
            let names = ["value", "list", "insep", "indexoptions"];
            Power::run(expander, call, BothButEagerOnFandom, &names, Power::index_of)
        },
    }
    APPEND {
        names: Hooks["lstapp"],
        arguments: [Shown, Lazy, Lazy],
        further: Unused,
        prints: Text,
        effects: [EXPANDS_ANYTHING],
        run: |expander, call| {
            let names = ["list", "insep", "value"];
            Power::run(expander, call, BothButEagerOnFandom, &names, Power::add)
        },
    }
    PREPEND {
        names: Hooks["lstprep"],
        arguments: [Shown, Lazy, Lazy],
        further: Unused,
        prints: Text,
        effects: [EXPANDS_ANYTHING],
        run: |expander, call| {
            let names = ["value", "insep", "list"];
            Power::run(expander, call, BothButEagerOnFandom, &names, Power::add)
        },
    }
    JOIN {
        names: Hooks["lstjoin"],
        arguments: [Shown, Setting, Lazy, Setting, Lazy, Lazy],
        further: Unused,
        prints: Text,
        effects: [EXPANDS_ANYTHING],
        run: |expander, call| {
            let names = ["list", "insep", "list2", "insep2", "outsep", "outconj"];
            Power::run(expander, call, BothButEagerOnFandom, &names, Power::join_lists)
        },
    }
    MAP {
        names: Hooks["lstmap"],
        arguments: [Shown, Setting, Token, Pattern, Lazy, Setting, Setting],
        further: Unused,
        prints: Text,
        effects: [EXPANDS_ANYTHING],
        run: |expander, call| {
            let names = ["list", "insep", "token", "pattern", "outsep", "sortmode", "sortoptions"];
            Power::run(expander, call, BothButEagerOnFandom, &names, |power| {
                power.on_list(Power::map)
            })
        },
    }
    MAP_TEMPLATE {
        names: Hooks["lstmaptemp"],
        arguments: [Shown, Setting, Setting, Lazy, Setting, Setting],
        further: Unused,
        prints: Text,
        effects: [EXPANDS_ANYTHING],
        run: |expander, call| {
            let names = ["list", "template", "insep", "outsep", "sortmode", "sortoptions"];
            Power::run(expander, call, BothButEagerOnFandom, &names, |power| {
                power.on_list(Power::map)
            })
        },
    }
    SORT {
        names: Hooks["lstsrt"],
        arguments: [Shown, Setting, Lazy, Setting],
        further: Unused,
        prints: Text,
        effects: [EXPANDS_ANYTHING],
        run: |expander, call| {
            let names = ["list", "insep", "outsep", "sortoptions"];
            Power::run(expander, call, BothButEagerOnFandom, &names, |power| {
                power.on_list(Power::sort_list)
            })
        },
    }
    UNIQUE {
        names: Hooks["lstuniq"],
        arguments: [Shown, Setting, Lazy, Setting],
        further: Unused,
        prints: Text,
        effects: [EXPANDS_ANYTHING],
        run: |expander, call| {
            let names = ["list", "insep", "outsep", "uniquecs"];
            Power::run(expander, call, BothButEagerOnFandom, &names, |power| {
                power.on_list(Power::unique)
            })
        },
    }
    KEEP {
        names: Hooks["lstfltr"],
        arguments: [Setting, Setting, Lazy, Setting, Lazy, Setting],
        further: Unused,
        prints: Text,
        effects: [EXPANDS_ANYTHING],
        run: |expander, call| {
            let names = ["keep", "keepsep", "list", "insep", "outsep", "keepcs"];
            Power::run(expander, call, BothButEagerOnFandom, &names, |power| {
                power.on_list(Power::filter)
            })
        },
    }
    REMOVE {
        names: Hooks["lstrm"],
        arguments: [Setting, Lazy, Setting, Lazy, Setting],
        further: Unused,
        prints: Text,
        effects: [EXPANDS_ANYTHING],
        run: |expander, call| {
            let names = ["remove", "list", "insep", "outsep", "removecs"];
            Power::run(expander, call, BothButEagerOnFandom, &names, |power| {
                power.on_list(Power::filter)
            })
        },
    }
    NAMED_MAP {
        names: Hooks["listmap"],
        arguments: [],
        further: Pattern,
        prints: Text,
        effects: [EXPANDS_ANYTHING],
        run: |expander, call| {
            Power::run(expander, call, BothButEagerOnFandom, &[], |power| power.on_list(Power::map))
        },
    }
    NAMED_FILTER {
        names: Hooks["listfilter"],
        arguments: [],
        further: Pattern,
        prints: Text,
        effects: [EXPANDS_ANYTHING],
        run: |expander, call| {
            Power::run(expander, call, BothButEagerOnFandom, &[], |power| {
                power.on_list(Power::filter)
            })
        },
    }
    NAMED_SORT {
        names: Hooks["listsort"],
        arguments: [],
        further: Pattern,
        prints: Text,
        effects: [EXPANDS_ANYTHING],
        run: |expander, call| {
            Power::run(expander, call, BothButEagerOnFandom, &[], |power| {
                power.on_list(Power::sort_list)
            })
        },
    }
    NAMED_UNIQUE {
        names: Hooks["listunique"],
        arguments: [],
        further: Pattern,
        prints: Text,
        effects: [EXPANDS_ANYTHING],
        run: |expander, call| {
            Power::run(expander, call, BothButEagerOnFandom, &[], |power| {
                power.on_list(Power::unique)
            })
        },
    }
    NAMED_MERGE {
        names: Hooks["listmerge"],
        arguments: [],
        further: Pattern,
        prints: Text,
        effects: [EXPANDS_ANYTHING],
        run: |expander, call| {
            Power::run(expander, call, BothButEagerOnFandom, &[], |power| {
                power.on_list(Power::merge)
            })
        },
    }
}
