//! `--fixed-export`.

use crate::support::{ERROR, Folder, export};

const FAULTY: &str = "{{#expr: 1,234,567 / 2}}";
const CHAINED: &str = "{{#ifexpr: 1 < 5 < 3|a|b}}";
const NOW: &str = "--now=2026-03-04T05:06:07.8Z";

fn dump() -> Folder {
    let pages = [
        ("R&amp;D", &*format!("<b>&amp; \"é\" ]]>\n {FAULTY}")),
        ("Help:Both", &format!("{FAULTY}{CHAINED}")),
        ("Sound", "{{#expr: 1}}"),
        ("Past help", ERROR),
    ];
    Folder::with(&[("dump.xml", export(&pages))])
}

#[test]
fn it_holds_the_mended_pages_and_no_others() {
    let folder = dump();
    let run = folder.json(&["dump.xml", "--fixed-export", "out.xml", NOW]);
    assert_eq!(run.findings(), folder.findings(&["dump.xml"]));
    run.exits(1)
        .complains("wrote 2 pages with 2 fixes")
        .complains("no date for 2 pages");
    let written = folder.read("out.xml");
    for part in [
        "<dbname>wiki</dbname>",
        "<namespace key=\"12\" case=\"first-letter\">Help</namespace>",
        "<title>Help:Both</title>\n    <ns>12</ns>",
        "<timestamp>2026-03-04T05:06:07Z</timestamp>",
        "<comment>exprlint: fix formatted-number</comment>",
        "<model>wikitext</model>",
        ">&lt;b&gt;&amp;amp; &quot;é&quot; ]]&gt;\n {{#expr: 1234567 / 2}}</text>",
    ] {
        assert!(written.contains(part), "no {part} in {written}");
    }
    let listed = folder.run(&["--list-pages", "out.xml"]);
    assert_eq!(listed.stdout, "out.xml\tHelp:Both\nout.xml\tR&D\n");
    assert_eq!(
        folder.findings(&["out.xml"]),
        ["Help:Both:1 chained-comparison"]
    );
}

#[test]
fn unsafe_fixes_go_into_it_and_rewrite_no_file() {
    let text = format!("{FAULTY}{CHAINED}");
    let folder = Folder::with(&[("A.wiki", &text)]);
    let run = folder.run(&["--unsafe-fixes", "--fixed-export", "-"]);
    let run = run
        .exits(1)
        .prints("fix chained-comparison, formatted-number<");
    assert_eq!(folder.read("A.wiki"), text);
    folder.pipe(run.stdout, &["-"]).exits(0);
}

#[test]
fn its_revision_is_a_second_newer_than_the_one_that_was_read() {
    for (read, written) in [
        ("2030-12-31T23:59:59Z", "2031-01-01T00:00:00Z"),
        ("2020-01-01T00:00:00Z", "2020-01-01T00:00:01Z"),
    ] {
        let dated = format!("<revision><timestamp>{read}</timestamp>");
        let dump = export(&[("A", FAULTY)]).replace("<revision>", &dated);
        let run = Folder::empty().pipe(dump, &["-", "--fixed-export", "-", NOW]);
        assert!(!run.stderr.contains("buries"), "{}", run.stderr);
        run.prints(&format!("<timestamp>{written}</timestamp>"));
    }
}

#[test]
fn known_findings_stay_and_an_empty_export_replaces_the_last() {
    let folder = dump();
    folder.write("out.xml", "earlier");
    folder.run(&["dump.xml", "--write-baseline", "known.json"]);
    let arguments = [
        "dump.xml",
        "--baseline=known.json",
        "--fixed-export=out.xml",
    ];
    let run = folder.run(&arguments).exits(0);
    run.prints("left out 4 known").complains("wrote 0 pages");
    assert!(
        folder
            .read("out.xml")
            .ends_with("</siteinfo>\n</mediawiki>\n")
    );
}

#[test]
fn a_failure_costs_no_input_and_no_earlier_file() {
    let folder = dump();
    let before = folder.read("dump.xml");
    folder.write("out.xml", "earlier");
    folder.write("cut.xml", &before[..before.len() - 40]);
    folder.write("other.xml", before.replace(">wiki<", ">other<"));
    for (arguments, complaint) in [
        ("dump.xml --fixed-export ./dump.xml", "is an input"),
        (
            "dump.xml --fixed-export out.xml -o ./out.xml",
            "would hold both",
        ),
        ("dump.xml --fixed-export none/out.xml", "cannot write"),
        ("cut.xml --fixed-export out.xml", "not be read whole"),
        ("dump.xml other.xml --fixed-export out.xml", "several wikis"),
    ] {
        let run = folder.run(&Vec::from_iter(arguments.split(' ')));
        run.exits(2).complains(complaint);
        assert_eq!(folder.read("dump.xml"), before);
        assert_eq!(folder.read("out.xml"), "earlier");
    }
}

#[cfg(unix)]
#[test]
fn a_link_to_an_input_is_an_input() {
    let folder = dump();
    std::os::unix::fs::symlink("dump.xml", folder.path("link")).unwrap();
    for [input, output] in [["dump.xml", "link"], ["link", "dump.xml"]] {
        let run = folder.run(&[input, "--fixed-export", output]);
        run.exits(2).complains("is an input");
    }
}

#[test]
fn it_is_compressed_as_its_name_says() {
    let folder = dump();
    folder.run(&["dump.xml", "--unsafe-fixes", "--fixed-export=out.xml.gz"]);
    let bytes = std::fs::read(folder.path("out.xml.gz")).unwrap();
    assert!(bytes.starts_with(b"\x1F\x8B"));
    folder.run(&["out.xml.gz"]).exits(0).prints("Read 2 pages");
}
