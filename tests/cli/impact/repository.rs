//! `--since`.

use std::fs;
use std::process::Command;

use serde_json::json;

use super::{listed, template};
use crate::support::{Folder, Run, export};

fn git(folder: &Folder, arguments: &str) -> String {
    let mut command = Command::new("git");
    // A hook that runs the tests sets variables that lead to its own repository.
    for (name, _) in std::env::vars().filter(|(name, _)| name.starts_with("GIT_")) {
        command.env_remove(name);
    }
    command
        .current_dir(folder.path(""))
        .env("GIT_CONFIG_GLOBAL", folder.path("no configuration"))
        .args(["-c", "user.name=Test", "-c", "user.email=test@example.org"])
        .args(arguments.split(' '));
    Run::of(command, b"").exits(0).stdout
}

fn commit(folder: &Folder) {
    git(folder, "add --all");
    git(folder, "commit --quiet --message=Edit");
}

fn times(factor: u32) -> String {
    template(&format!("{{{{#expr: {{{{{{1}}}}}} * {factor}}}}}"))
}

fn repository() -> Folder {
    let folder = Folder::with(&[
        ("wiki/Été.wiki", "{{Scale|2}}"),
        ("wiki/Priced.wiki", "{{#expr: 5 * {{#invoke:Rate|get}} }}"),
        ("wiki/Waiting.wiki", "{{#expr: 1 + {{Later}} }}"),
        ("wiki/Template/Scale.wiki", &times(2)),
        (
            "wiki/Module/Rate.lua",
            "return { get = function () return 2 end }",
        ),
        ("README.md", "Pages"),
    ]);
    git(&folder, "init --quiet");
    commit(&folder);
    folder
}

fn since(folder: &Folder, revision: &str, paths: &[&str]) -> Run {
    folder.json(&[&["impact", "--since", revision], paths].concat())
}

#[test]
fn committed_staged_and_unsaved_edits_all_count() {
    let folder = repository();
    assert_eq!(
        since(&folder, "HEAD", &[]).exits(0).value()["edited"],
        json!([])
    );
    folder.write("wiki/Template/Scale.wiki", times(3));
    commit(&folder);
    folder.write(
        "wiki/Module/Rate.lua",
        "return { get = function () return 4 end }",
    );
    git(&folder, "add --all");
    folder.write("wiki/Template/Later.wiki", "1");
    folder.write("README.md", "More");
    let state = || {
        (
            git(&folder, "--no-optional-locks status --porcelain"),
            fs::read(folder.path(".git/index")).unwrap(),
        )
    };
    let earlier = state();
    for paths in [&[][..], &["wiki"]] {
        let run = since(&folder, "HEAD~1", paths).exits(0);
        let changes = listed(&run);
        assert_eq!(
            [&changes[0], &changes[2]],
            ["Priced changed: 10 > 20", "Été changed: 4 > 6"]
        );
        assert!(changes[1].starts_with("Waiting mended: Expression error"));
        let edited = json!(["Module:Rate", "Template:Later", "Template:Scale"]);
        assert_eq!(run.value()["edited"], edited);
    }
    assert_eq!(state(), earlier);
}

#[test]
fn deleted_and_renamed_pages_count() {
    let folder = repository();
    fs::remove_dir_all(folder.path("wiki/Module")).unwrap();
    git(
        &folder,
        "mv wiki/Template/Scale.wiki wiki/Template/Resize.wiki",
    );
    let run = since(&folder, "HEAD", &[]).exits(1);
    let changes = listed(&run);
    assert!(changes[0].starts_with("Priced broken: 10 > Expression error"));
    assert_eq!(changes[1..], ["Été changed: 4 > "]);
    let edited = json!(["Module:Rate", "Template:Resize", "Template:Scale"]);
    assert_eq!(run.value()["edited"], edited);
    let named = ["wiki/Template/Scale.wiki", "wiki/Été.wiki"];
    assert_eq!(listed(&since(&folder, "HEAD", &named)), changes[1..]);

    folder.write("wiki/Template/Scale.wiki", "#REDIRECT [[Template:Resize]]");
    assert_eq!(listed(&since(&folder, "HEAD", &[])), changes[..1]);
}

#[test]
fn a_file_that_only_moves_is_no_edit() {
    let folder = repository();
    git(
        &folder,
        "mv wiki/Template/Scale.wiki wiki/Template/Scale.mediawiki",
    );
    let run = since(&folder, "HEAD", &[]).exits(0);
    assert_eq!((&run.value()["edited"], &*run.stderr), (&json!([]), ""));
}

#[test]
fn a_dump_beside_the_repository_gives_the_callers() {
    let folder = repository();
    folder.write(
        "dump.xml",
        export(&[("Far", "{{Scale|10}}"), ("Template:Scale", &times(9))]),
    );
    folder.write("wiki/Template/Scale.wiki", times(3));
    let run = since(&folder, "HEAD", &["dump.xml", "wiki/Template"]);
    assert_eq!(listed(&run), ["Far changed: 20 > 30"]);
}

#[cfg(unix)]
#[test]
fn a_link_changes_with_its_target() {
    let folder = repository();
    std::os::unix::fs::symlink("Scale.wiki", folder.path("wiki/Template/Link.wiki")).unwrap();
    folder.write("wiki/Été.wiki", "{{Link|2}}");
    commit(&folder);
    folder.write("wiki/Template/Scale.wiki", times(3));
    assert_eq!(listed(&since(&folder, "HEAD", &[])), ["Été changed: 4 > 6"]);
}

#[test]
fn what_git_cannot_give_is_an_error() {
    let folder = repository();
    for revision in [
        "--since=nonesuch",
        "--since=--all",
        "--since=^HEAD",
        "--since=",
    ] {
        folder
            .run(&["impact", revision])
            .exits(2)
            .complains("unknown revision");
    }
    let mut without_git = folder.program(&["impact", "--since=HEAD"]);
    without_git.env("PATH", folder.path("wiki"));
    Run::of(without_git, b"")
        .exits(2)
        .complains("this needs git");

    folder.write("wiki/New.wiki", "text");
    commit(&folder);
    git(&folder, "clone --quiet --no-local --depth=1 . shallow");
    since(&folder, "HEAD~1", &["shallow"])
        .exits(2)
        .complains("shallow clone");
    since(&folder, "HEAD", &["shallow"]).exits(0);

    let apart = Folder::with(&[("A.wiki", "text")]);
    since(&apart, "HEAD", &[])
        .exits(2)
        .complains("no git repository");
}

#[test]
fn a_wiki_that_moves_to_another_folder_is_no_edit() {
    let folder = repository();
    fs::rename(folder.path("wiki"), folder.path("pages")).unwrap();
    assert_eq!(since(&folder, "HEAD", &[]).value()["edited"], json!([]));
}

#[test]
fn a_hook_s_variables_do_not_move_the_top_of_the_repository() {
    let folder = repository();
    folder.write("wiki/Template/Scale.wiki", times(3));
    let mut command = folder.program(&["impact", "--since=HEAD", "--format=json", "wiki"]);
    command.env("GIT_DIR", folder.path(".git"));
    let report = Run::of(command, b"").exits(0).value();
    assert_eq!(report["edited"], json!(["Template:Scale"]));
}
