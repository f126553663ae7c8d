//! Walks paths, opens containers, decodes text, and turns exports and page files into pages.
