use super::*;
use crate::wiki::{Language, SiteFacts};

/// `given` is the folder that the user named, and `below` the path from there.
fn title(given: &str, below: &str) -> String {
    let site = Site::new(Language::find("fr"), SiteFacts::default());
    let above = Above {
        folders: given.split_terminator('/').map(str::to_owned).collect(),
        ..Above::default()
    };
    site.full_name(&Place::walked(&above, below.split('/')).title(&site))
}

#[test]
fn every_layout_gives_the_same_title() {
    for path in [
        "Template:A_z%2Fb.mw",
        "Template%3AA z%2Fb.wiki",
        "Template/A z/b.wikitext",
        "TEMPLATE/a_z!b.WikiText",
        "Template/A z#b.mediawiki",
        "templates/A z/b",
        "Mode\u{300}le:A z/b.wiki",
        "src/modèle/A z/b.wiki.gz",
        "pages/Template:A z%2Fb.mw",
        "templates/Template/A z/b.wiki",
        "Template/Template:A z/b.wiki",
        "Template/A z/b/.wikitext",
        "Template:A z/b/.wiki.gz",
        "Template Redirects/A z!b.wiki",
        "template_redirects/A z/b",
        "mediawiki/Template:A z%2Fb.mw",
    ] {
        assert_eq!(title("", path), "Modèle:A z/b", "{path}");
    }
    assert_eq!(title("wiki/Template/A z", "b.wiki"), "Modèle:A z/b");
}

#[test]
fn ordinary_folders_are_no_namespaces() {
    assert_eq!(title("srv/user/project/main", "Test.wiki"), "Test");
    assert_eq!(title("", "Guide/Help/Intro.wiki"), "Guide/Help/Intro");
    assert_eq!(title("", "main/AC/DC.wiki"), "AC/DC");
    assert_eq!(title("", "help/Intro.wiki"), "Aide:Intro");
    assert_eq!(title("Template", "Help/doc.wiki"), "Modèle:Help/doc");
    assert_eq!(title("", "Template/Help:Intro.wiki"), "Modèle:Help:Intro");
}

#[test]
fn the_folder_that_holds_the_templates_is_the_wiki() {
    let site = Site::new(Language::find("fr"), SiteFacts::default());
    let titles = |paths: [&str; 3]| {
        let mut places = paths.map(|path| Place::within(path.split('/')));
        count_from_the_wiki(places.iter_mut());
        places.map(|place| site.full_name(&place.title(&site)))
    };
    assert_eq!(
        titles(["a/Modèle:T.mw", "a/1581.mw", "b/C.mw"]),
        ["Modèle:T", "1581", "B/C"]
    );
    assert_eq!(
        titles(["a/b/Template/T.wiki", "a/b/help/C.wiki", "a/b/C/D.wiki"]),
        ["Modèle:T", "Aide:C", "C/D"]
    );
    assert_eq!(
        titles(["Template/T.wiki", "a/Template/U.wiki", "a/C.wiki"]),
        ["Modèle:T", "Modèle:U", "A/C"]
    );
}

#[test]
fn exclamation_marks_that_belong_to_the_name() {
    for name in ["!", "!!", "!-", "(!", "!)", "Yahoo! News", "Wow!"] {
        assert_eq!(
            title("", &format!("Template/{name}.wiki")),
            format!("Modèle:{name}")
        );
    }
    assert_eq!(title("", "P!nk.wiki"), "P!nk");
}

fn titles_together<const N: usize>(paths: [&str; N]) -> [(String, Vec<String>); N] {
    let site = Site::default();
    let mut places = paths.map(|path| Place::within(path.split('/')));
    count_from_the_wiki(places.iter_mut());
    places.map(|place| {
        let title = place.title(&site);
        let former = place.former_titles(&title, &site);
        (
            site.full_name(&title),
            former.iter().map(|title| site.full_name(title)).collect(),
        )
    })
}

#[test]
fn a_page_in_another_namespace_is_no_template() {
    assert_eq!(
        title("", "User/Ann/Template:Half.wiki"),
        "Utilisateur:Ann/Template:Half"
    );
    let titles = titles_together([
        "wiki/Template/Half.wiki",
        "wiki/Help/Drafts/Template:Half.wiki",
        "wiki/User/Ann/Template/Half.wiki",
        "wiki/Town.wiki",
    ]);
    assert_eq!(
        titles.map(|(title, _)| title),
        [
            "Template:Half",
            "Help:Drafts/Template:Half",
            "User:Ann/Template/Half",
            "Town"
        ]
    );
}

#[test]
fn a_bare_ending_takes_the_name_of_the_folder_given() {
    assert_eq!(title("pages/Town", ".wikitext"), "Town");
    assert_eq!(title("", "Template/.wikitext"), "Template");
}

#[test]
fn the_titles_of_the_first_release_are_still_known() {
    for (path, now, then) in [
        ("Main/Town!Stats.wiki", "Town/Stats", "Town!Stats"),
        (
            "Template Redirects/A.wiki",
            "Template:A",
            "Template Redirects/A",
        ),
        (
            "User/Ann/Template:Half.wiki",
            "User:Ann/Template:Half",
            "Template:Half",
        ),
        ("Template/Half/.wikitext", "Template:Half", "Template:Half/"),
    ] {
        assert_eq!(titles_together([path]), [(now.into(), vec![then.into()])]);
    }
    let [_, article] = titles_together(["wiki/Template/A/.wikitext", "wiki/Town.wiki"]);
    assert_eq!(article, ("Town".into(), vec!["Wiki/Town".into()]));
    assert_eq!(titles_together(["Town.wiki"]), [("Town".into(), vec![])]);
}
