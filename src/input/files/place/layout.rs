//! What the places of all files together say about where the wiki's top is.

use std::collections::{HashMap, HashSet};

use super::Place;
use crate::input::files::folder_names::{is_capitalised, names_namespace, names_templates, prefix};

/// Where all templates lie below one folder, that folder is the wiki, and the articles in it count
/// from there.
pub(in crate::input::files) fn count_from_the_wiki<'a>(
    places: impl Iterator<Item = &'a mut Place>,
) {
    let mut places: Vec<_> = places.collect();
    let mut marks = template_marks(&places);
    disown_nested_marks(&mut places, &mut marks);
    let mut tops = places
        .iter()
        .zip(marks)
        .filter_map(|(place, mark)| Some(place.parts.get(place.start..mark?).unwrap_or_default()));
    let Some(top) = tops
        .next()
        .filter(|top| !top.is_empty() && tops.all(|other| other == *top))
        .map(<[_]>::to_vec)
    else {
        return;
    };
    for place in places {
        let below = place.folders().get(place.start..);
        if below.is_some_and(|below| below.starts_with(&top)) {
            place.as_listed = Some((place.start, place.walked));
            place.start += top.len();
            place.walked = place.walked.max(place.start);
        }
    }
}

/// For each place, the first part that names the template namespace.
fn template_marks(places: &[&mut Place]) -> Vec<Option<usize>> {
    let mut verdicts: HashMap<&str, bool> = HashMap::new();
    let mut marks = Vec::new();
    for place in places {
        let folders = place.folders().iter();
        let mut names = folders.map(String::as_str).chain(prefix(place.file_name()));
        marks.push(names.position(|name| {
            *verdicts
                .entry(name)
                .or_insert_with(|| names_templates(name))
        }));
    }
    marks
}

/// With `Template/` beside `Help/`, the mark in `Help/Drafts/Template:A.wiki` is part of a name.
fn disown_nested_marks(places: &mut [&mut Place], marks: &mut [Option<usize>]) {
    let holders: HashSet<Vec<String>> = places
        .iter()
        .zip(&*marks)
        .filter_map(|(place, mark)| {
            // A folder called `templates` may hold some other kind.
            let mark = mark.filter(|&mark| is_capitalised(&place.parts[mark]))?;
            Some(place.parts[..mark].to_vec())
        })
        .collect();
    for (place, mark) in places.iter_mut().zip(marks) {
        let is_outer_namespace = |&at: &usize| {
            (place.beside_templates == Some(at) || holders.contains(&place.parts[..at]))
                && names_namespace(&place.parts[at])
        };
        if let Some(at) = (0..mark.unwrap_or(0)).find(is_outer_namespace) {
            (place.beside_templates, *mark) = (Some(at), None);
        }
    }
}
