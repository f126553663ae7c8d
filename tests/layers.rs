//! Holds the imports to the layers that `docs/architecture.md` states.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use regex::Regex;

type ModulePath = Vec<String>;

/// The folders that have a table of layers, each with the heading of its first column.
const LAYERED: [(&[&str], &str); 3] = [
    (&[], "Module"),
    (&["expand"], "In `expand`"),
    (&["lua"], "In `lua`"),
];

#[derive(Default)]
struct Module {
    /// Each path that its code names, from the root of the crate.
    paths: Vec<ModulePath>,
    /// Those of them that it exports, by their last word.
    exports: BTreeMap<String, ModulePath>,
}

fn modules() -> BTreeMap<ModulePath, Module> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut modules = BTreeMap::new();
    for entry in walkdir::WalkDir::new(&root) {
        let file = entry.unwrap().into_path();
        let below = file.strip_prefix(&root).unwrap().with_extension("");
        let mut path = Vec::from_iter(below.iter().map(|it| it.to_str().unwrap().to_owned()));
        path.pop_if(|last| last == "mod" || last == "lib");
        let is_test = |name: &String| name.ends_with("tests") || name == "testing";
        if file.extension().is_some_and(|it| it == "rs") && !path.iter().any(is_test) {
            let module = read(&path, &std::fs::read_to_string(file).unwrap());
            modules.insert(path, module);
        }
    }
    modules
}

fn read(own: &[String], source: &str) -> Module {
    let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let code = Regex::new(r"//.*|pub\(in [\w:]+\)").unwrap().replace_all(
        code,
        |found: &regex::Captures| {
            if found[0].starts_with("pub") {
                "pub"
            } else {
                ""
            }
        },
    );
    let mention = r"(?m)^(pub\S* )?use ([^;]+);|\b((?:crate|super)(?:::\w+)+)";
    let mut module = Module::default();
    for found in Regex::new(mention).unwrap().captures_iter(&code) {
        let tree = found.get(2).or(found.get(3)).unwrap().as_str();
        for written in flattened(&tree.replace(char::is_whitespace, "")) {
            let path = from_root(own, &written);
            if found.get(1).is_some() {
                (module.exports).insert(path.last().unwrap().clone(), path.clone());
            }
            module.paths.push(path);
        }
    }
    module
}

/// `a::{b,c}` gives `a::b` and `a::c`.
fn flattened(tree: &str) -> Vec<String> {
    let Some((start, rest)) = tree.split_once('{') else {
        return vec![tree.into()];
    };
    let mut depth = 0;
    let ends_branch = |next: char| {
        depth += i32::from(next == '{') - i32::from(next == '}');
        next == ',' && depth == 0
    };
    let branches = rest.strip_suffix('}').unwrap().split(ends_branch);
    let leaves = branches.filter(|it| !it.is_empty()).flat_map(flattened);
    leaves.map(|leaf| format!("{start}{leaf}")).collect()
}

fn from_root(own: &[String], written: &str) -> ModulePath {
    let mut path = own.to_vec();
    for word in written.split("::") {
        match word {
            "crate" => path.clear(),
            "super" => drop(path.pop()),
            "self" => {}
            _ => path.push(word.into()),
        }
    }
    path
}

/// The module that defines what a path names, whichever others export it.
fn home_of(path: &[String], modules: &BTreeMap<ModulePath, Module>) -> ModulePath {
    let mut depths = (0..=path.len()).rev();
    let depth = depths
        .find(|depth| modules.contains_key(&path[..*depth]))
        .unwrap();
    let exported = path
        .get(depth)
        .and_then(|name| modules[&path[..depth]].exports.get(name));
    match exported {
        Some(inner) if inner[..] != path[..=depth] => home_of(inner, modules),
        _ => path[..depth].to_vec(),
    }
}

/// By folder: which of its files and folders uses which other.
fn uses() -> BTreeMap<ModulePath, BTreeSet<(String, String)>> {
    let (modules, mut uses) = (modules(), BTreeMap::<_, BTreeSet<_>>::new());
    for (user, module) in &modules {
        for home in module.paths.iter().map(|path| home_of(path, &modules)) {
            let shared = user
                .iter()
                .zip(&home)
                .take_while(|(one, other)| one == other)
                .count();
            if let Some((user_part, used)) = user.get(shared).zip(home.get(shared)) {
                let of_folder = uses.entry(user[..shared].to_vec()).or_default();
                of_folder.insert((user_part.clone(), used.clone()));
            }
        }
    }
    uses
}

/// The names in the first column of a table, in order.
fn layers(heading: &str) -> Vec<String> {
    let page = include_str!("../docs/architecture.md");
    let (_, table) = page.split_once(&format!("\n| {heading} |")).unwrap();
    let rows = table
        .lines()
        .skip(2)
        .take_while(|line| line.starts_with('|'));
    let cells = rows.map(|row| row.split('|').nth(1).unwrap());
    let names = cells.flat_map(|cell| cell.split('`').skip(1).step_by(2));
    names.map(String::from).collect()
}

#[test]
fn each_layer_uses_only_those_before_it() {
    let (uses, mut wrong) = (uses(), Vec::new());
    for (folder, heading) in LAYERED {
        let layers = layers(heading);
        let place = |name| layers.iter().position(|layer| layer == name);
        let uses = &uses[&Vec::from_iter(folder.iter().map(|name| name.to_string()))];
        assert!(uses.len() > 20, "{folder:?}");
        for (user, used) in uses {
            if place(user)
                .zip(place(used))
                .is_none_or(|(user, used)| user < used)
            {
                wrong.push(format!("{folder:?}: {user} uses {used}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn no_files_of_a_folder_use_each_other_in_a_circle() {
    let mut circles = uses();
    for uses in circles.values_mut() {
        // Whatever uses nothing is in no circle.
        for _ in 0..uses.len() {
            let users = BTreeSet::from_iter(uses.iter().map(|(user, _)| user.clone()));
            uses.retain(|(_, used)| users.contains(used));
        }
    }
    circles.retain(|_, uses| !uses.is_empty());
    assert!(circles.is_empty(), "{circles:#?}");
}
