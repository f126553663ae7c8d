//! The names of `PAGENAME` and its kin.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct PageWord {
    pub part: NamePart,
    pub is_encoded: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::expand) enum NamePart {
    Name,
    Full,
    Base,
    Root,
    Last,
    TalkPage,
    SubjectPage,
    Namespace,
    NamespaceNumber,
    TalkSpace,
    SubjectSpace,
}

impl NamePart {
    pub fn is_of_namespace(self) -> bool {
        matches!(
            self,
            Self::Namespace | Self::NamespaceNumber | Self::TalkSpace | Self::SubjectSpace
        )
    }
}

impl PageWord {
    pub fn with_id(id: &str) -> Option<Self> {
        let is_encoded = id.ends_with("ee");
        let part = match &id[..id.len() - usize::from(is_encoded)] {
            "pagename" => NamePart::Name,
            "fullpagename" => NamePart::Full,
            "basepagename" => NamePart::Base,
            "rootpagename" => NamePart::Root,
            "subpagename" => NamePart::Last,
            "talkpagename" => NamePart::TalkPage,
            "subjectpagename" => NamePart::SubjectPage,
            "namespace" => NamePart::Namespace,
            "namespacenumber" => NamePart::NamespaceNumber,
            "talkspace" => NamePart::TalkSpace,
            "subjectspace" => NamePart::SubjectSpace,
            _ => return None,
        };
        Some(Self { part, is_encoded })
    }
}
