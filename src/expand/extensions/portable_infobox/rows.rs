//! Which elements of an infobox are shown. Their texts are expanded in the extension's own order,
//! which first asks each element whether it is empty.

use rustc_hash::FxHashMap;

use super::values::{Emptiness, Values};
use super::xml::Element;
use crate::expand::{Reason, Text, Unknown, piece};

/// An element that the extension does not know, which makes it give up the whole box.
pub(super) struct Refused;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Data,
    Title,
    Header,
    Navigation,
    Media,
    Group,
    Panel,
    Section,
    /// A box inside a box is expanded, and not shown.
    Infobox,
}

#[derive(Clone, Copy)]
struct Row<'a> {
    label: Text<'a>,
    value: Text<'a>,
    is_empty: Emptiness<'a>,
}

pub(super) struct Rows<'e, 'a> {
    pub values: Values<'e, 'a>,
    known: FxHashMap<*const Element, Row<'a>>,
}

fn kind_of(element: &Element) -> Result<Kind, Refused> {
    Ok(match &*element.name.to_ascii_lowercase() {
        "data" => Kind::Data,
        "title" => Kind::Title,
        "header" => Kind::Header,
        "navigation" => Kind::Navigation,
        "image" | "media" | "video" | "audio" => Kind::Media,
        "group" => Kind::Group,
        "panel" => Kind::Panel,
        "section" => Kind::Section,
        "infobox" => Kind::Infobox,
        _ => return Err(Refused),
    })
}

fn is(element: &Element, kind: Kind) -> bool {
    kind_of(element).is_ok_and(|own| own == kind)
}

/// The children that an element looks at.
fn members(element: &Element) -> Vec<&Element> {
    let first_header = element.child("header");
    let counts = |child: &&Element| match kind_of(element) {
        Ok(Kind::Panel) => {
            child.name == "section" || first_header.is_some_and(|it| std::ptr::eq(it, *child))
        }
        Ok(Kind::Section) => !matches!(&*child.name, "section" | "panel" | "label"),
        _ => true,
    };
    element.children.iter().filter(counts).collect()
}

fn both_empty<'a>(left: Emptiness<'a>, right: Emptiness<'a>) -> Emptiness<'a> {
    match (left, right) {
        (Ok(false), _) | (_, Ok(false)) => Ok(false),
        (Err(obstacle), _) | (_, Err(obstacle)) => Err(obstacle),
        _ => Ok(true),
    }
}

impl<'e, 'a> Rows<'e, 'a> {
    pub fn new(values: Values<'e, 'a>) -> Self {
        Self {
            values,
            known: FxHashMap::default(),
        }
    }

    /// All that readers see of a box.
    pub fn of_box(&mut self, infobox: &Element) -> Result<Text<'a>, Refused> {
        let (shown, _) =
            self.shown_members(infobox, false, |element| !is(element, Kind::Section))?;
        self.describe(infobox);
        self.values.forget_if_disordered();
        Ok(shown)
    }

    /// The extension ends by describing the box for its API, and parses any label for that.
    fn describe(&mut self, parent: &Element) {
        for element in &parent.children {
            match kind_of(element) {
                Ok(Kind::Group | Kind::Infobox) => self.describe(element),
                _ => _ = self.values.content(element.child("label")),
            }
        }
    }

    /// A group stops asking at its first member that is not empty.
    fn is_empty(&mut self, element: &Element) -> Result<Emptiness<'a>, Refused> {
        let kind = kind_of(element)?;
        if !matches!(kind, Kind::Group | Kind::Infobox) {
            return Ok(self.row(element)?.is_empty);
        }
        let mut all = Ok(true);
        for member in element
            .children
            .iter()
            .filter(|it| kind == Kind::Infobox || !is(it, Kind::Header))
        {
            if let Err(obstacle) = all {
                self.values.disorder.get_or_insert(obstacle);
            }
            all = both_empty(all, self.is_empty(member)?);
            if matches!(all, Ok(false)) {
                break;
            }
        }
        Ok(all)
    }

    /// The text of the members that `is_drawn` accepts, and whether all members are empty.
    fn shown_members(
        &mut self,
        parent: &Element,
        shows_empty: bool,
        is_drawn: impl Fn(&Element) -> bool,
    ) -> Result<(Text<'a>, Emptiness<'a>), Refused> {
        let members = members(parent);
        let ask = |member: &&Element| {
            if shows_empty {
                Ok(Ok(false))
            } else {
                self.is_empty(member)
            }
        };
        let verdicts = members.iter().map(ask).collect::<Result<Vec<_>, _>>()?;
        let mut shown = Vec::new();
        for (member, is_empty) in members.iter().zip(&verdicts) {
            if matches!(is_empty, Ok(true)) {
                continue;
            }
            // Whether the rest of a group is expanded depends on whether it is shown.
            if let (Err(obstacle), true) = (is_empty, is(member, Kind::Group)) {
                self.values.disorder.get_or_insert(*obstacle);
            }
            let Row { label, value, .. } = self.row(member)?;
            if is_drawn(member) && !is(member, Kind::Infobox) {
                // What is empty holds no error, so only the label depends on the answer.
                shown.extend([self.unless_empty(label, *is_empty), value]);
            }
        }
        let shown = self.values.expander.arena.alloc_slice_copy(&shown.concat());
        Ok((shown, verdicts.into_iter().fold(Ok(true), both_empty)))
    }

    fn unless_empty(&mut self, text: Text<'a>, is_empty: Emptiness<'a>) -> Text<'a> {
        match is_empty {
            Ok(false) => text,
            Err(obstacle) if !text.is_empty() => {
                let unknown = Unknown {
                    passed: text,
                    ..Unknown::because(obstacle)
                };
                self.values
                    .expander
                    .capture(|expander| expander.push_unknown(unknown))
            }
            _ => &[],
        }
    }

    fn row(&mut self, element: &Element) -> Result<Row<'a>, Refused> {
        if let Some(known) = self.known.get(&std::ptr::from_ref(element)) {
            return Ok(*known);
        }
        let row = match kind_of(element)? {
            Kind::Data => {
                let label = self.values.content(element.child("label"));
                let value = self.values.value(Some(element));
                Row {
                    label,
                    ..self.unlabelled(value)
                }
            }
            Kind::Title => {
                let value = self.values.value(Some(element));
                self.unlabelled(value)
            }
            Kind::Header => {
                let value = self.values.content(Some(element));
                self.unlabelled(value)
            }
            Kind::Navigation => {
                let value = self.values.content(Some(element));
                let trimmed = self.values.expander.arena.alloc_slice_copy(value);
                piece::trim(trimmed);
                self.unlabelled(trimmed)
            }
            Kind::Media => self.media(element),
            Kind::Group | Kind::Infobox => self.group(element)?,
            Kind::Panel => self.panel(element)?,
            Kind::Section => {
                let label = self.values.content(element.child("label"));
                let (value, is_empty) =
                    self.shown_members(element, false, |it| !is(it, Kind::Section))?;
                Row {
                    label,
                    value,
                    is_empty,
                }
            }
        };
        self.known.insert(element, row);
        Ok(row)
    }

    fn unlabelled(&mut self, value: Text<'a>) -> Row<'a> {
        Row {
            label: &[],
            value,
            is_empty: self.values.emptiness(value),
        }
    }

    /// A horizontal group draws only its data and its last header.
    fn group(&mut self, group: &Element) -> Result<Row<'a>, Refused> {
        let shows_empty = group
            .attribute("show")
            .is_some_and(|it| it.eq_ignore_ascii_case("incomplete"));
        let is_count = |text: &str| {
            text.bytes().all(|it| it.is_ascii_digit()) && text.contains(|it| it != '0')
        };
        let is_horizontal = group.attribute("layout") == Some("horizontal")
            && !group.attribute("row-items").is_some_and(is_count);
        let is_empty = self.is_empty(group)?;
        let is_drawn = |member: &Element| match kind_of(member) {
            Ok(Kind::Data) => true,
            Ok(Kind::Section) => false,
            _ => !is_horizontal,
        };
        let (members, _) = self.shown_members(group, shows_empty, is_drawn)?;
        let header = if is_horizontal {
            self.last_header(group, shows_empty)?
        } else {
            &[]
        };
        let value = self
            .values
            .expander
            .arena
            .alloc_slice_copy(&[header, members].concat());
        Ok(Row {
            label: value,
            value: &[],
            is_empty,
        })
    }

    fn last_header(&mut self, group: &Element, shows_empty: bool) -> Result<Text<'a>, Refused> {
        let mut last: Text = &[];
        for header in group.children.iter().filter(|it| is(it, Kind::Header)) {
            let Row {
                value, is_empty, ..
            } = self.row(header)?;
            let earlier_is_dropped = if shows_empty {
                Ok(true)
            } else {
                is_empty.map(|is| !is)
            };
            let earlier = self.unless_empty(last, earlier_is_dropped);
            last = self
                .values
                .expander
                .arena
                .alloc_slice_copy(&[earlier, value].concat());
        }
        Ok(last)
    }

    /// Its header is drawn only with a section.
    fn panel(&mut self, panel: &Element) -> Result<Row<'a>, Refused> {
        let (shown, is_empty) = self.shown_members(panel, false, |_| true)?;
        let mut has_no_section = Ok(true);
        for section in members(panel)
            .into_iter()
            .filter(|it| is(it, Kind::Section))
        {
            has_no_section = both_empty(has_no_section, self.row(section)?.is_empty);
        }
        Ok(Row {
            label: &[],
            value: self.unless_empty(shown, has_no_section),
            is_empty,
        })
    }

    /// No dump tells whether a file exists. Its name is never shown.
    fn media(&mut self, media: &Element) -> Row<'a> {
        let mut name = self.values.argument(media);
        let flat = self.values.expander.flat(name);
        match (media.child("default"), piece::obstacle_in(name)) {
            (Some(default), Some(obstacle)) => _ = self.values.maybe(default, obstacle),
            (Some(default), None) if matches!(flat, "" | "0") => {
                name = self.values.uncached(default.content.unwrap_or_default())
            }
            _ => {}
        }
        let flat = self.values.expander.flat(name).to_ascii_lowercase();
        let is_collection = flat.contains("uniq--gallery-") || flat.contains("uniq--tabber-");
        let label = if is_collection {
            name
        } else {
            self.values.value(media.child("alt"));
            self.values.value(media.child("caption"))
        };
        let may_exist =
            !flat.trim().is_empty() && (is_collection || !flat.contains("class=\"error\""));
        let obstacle =
            piece::obstacle_in(name).unwrap_or(self.values.site.meets(Reason::LiveValue));
        let is_empty = if may_exist { Err(obstacle) } else { Ok(true) };
        Row {
            label: &[],
            value: self.unless_empty(label, is_empty),
            is_empty,
        }
    }
}
