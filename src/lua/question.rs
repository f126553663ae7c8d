//! What a module can ask of the wiki whose answer may differ from one call to the next.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::host::{Answer, Host, Key, Refusal, Remark};
use crate::wiki::{Language, Title};

/// Each stands for a method of [`Host`].
#[derive(Deserialize, Eq, Hash, PartialEq, Serialize)]
pub(super) enum Question {
    Now,
    ShownTitle,
    /// Only whether the host can tell.
    Page(Title),
    /// For a namespace of which the site does not say.
    HasSubpages(i32),
    /// No question, but a memo must tell the wiki of it too.
    Remark(Remark, String),
    Date {
        format: String,
        date: String,
        /// Its code.
        language: String,
        is_local: bool,
    },
    Nowiki(String),
    FrameTitle(usize),
    Argument(usize, String),
    Arguments(usize),
    ArgumentNames(usize),
    NewFrame(usize, Option<Title>, Vec<(Key, String)>),
    Preprocess(usize, String),
    Template(Title, Vec<(Key, String)>),
    Function(usize, String, Vec<(Key, String)>),
}

#[derive(Clone, Hash)]
pub(super) enum Response {
    Nothing,
    Flag(bool),
    Text(String),
    Time(Timestamp),
    Title(Title),
    Frame(usize),
    Arguments(Vec<(String, String)>),
    Names(Vec<String>),
}

impl Question {
    pub fn put_to(&self, host: &mut dyn Host) -> Answer<Response> {
        Ok(match self {
            Self::Now => Response::Time(host.now()),
            Self::ShownTitle => Response::Title(host.shown_title()?),
            Self::Page(title) => host.page(title).map(|_| Response::Nothing)?,
            Self::Remark(kind, text) => {
                host.remark(*kind, text);
                Response::Nothing
            }
            Self::HasSubpages(namespace) => Response::Flag(host.has_subpages(*namespace)?),
            Self::Date {
                format,
                date,
                language,
                is_local,
            } => {
                let language =
                    Language::find(language).and_then(|it| it.in_release(host.site().mediawiki()));
                optional_text(host.format_date(
                    format,
                    date,
                    language.ok_or(Refusal::Unknown)?,
                    *is_local,
                )?)
            }
            Self::Nowiki(marker) => Response::Text(host.nowiki(marker)?),
            Self::FrameTitle(frame) => Response::Text(host.frame_title(*frame)?),
            Self::Argument(frame, name) => optional_text(host.argument(*frame, name)?),
            Self::Arguments(frame) => {
                let owned = |(name, value): (&str, &str)| (name.into(), value.into());
                Response::Arguments(host.arguments(*frame)?.into_iter().map(owned).collect())
            }
            Self::ArgumentNames(frame) => Response::Names(host.argument_names(*frame)?),
            Self::NewFrame(parent, title, arguments) => {
                Response::Frame(host.new_frame(*parent, title.clone(), arguments)?)
            }
            Self::Preprocess(frame, text) => Response::Text(host.preprocess(*frame, text)?.into()),
            Self::Template(title, arguments) => {
                Response::Text(host.expand_template(title.clone(), arguments)?.into())
            }
            Self::Function(frame, name, arguments) => {
                Response::Text(host.call_function(*frame, name, arguments)?.into())
            }
        })
    }

    /// About what it holds beside itself.
    pub fn bytes(&self) -> usize {
        let of_arguments = |arguments: &[(Key, String)]| -> usize {
            let of_one = |(_, value): &(Key, String)| 2 * size_of::<(Key, String)>() + value.len();
            arguments.iter().map(of_one).sum()
        };
        match self {
            Self::Now | Self::ShownTitle | Self::HasSubpages(_) => 0,
            Self::FrameTitle(_) | Self::Arguments(_) | Self::ArgumentNames(_) => 0,
            Self::Page(title) => title.text.len(),
            Self::Remark(_, text) => text.len(),
            Self::Date { format, date, .. } => format.len() + date.len(),
            Self::Nowiki(text) | Self::Argument(_, text) | Self::Preprocess(_, text) => text.len(),
            Self::NewFrame(.., arguments)
            | Self::Template(_, arguments)
            | Self::Function(.., arguments) => of_arguments(arguments),
        }
    }
}

fn optional_text(text: Option<impl Into<String>>) -> Response {
    text.map_or(Response::Nothing, |text| Response::Text(text.into()))
}
