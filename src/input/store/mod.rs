//! Keeps what the first pass found, on disk once there is much of it.
//!
//! Each page has a [`Record`], which points to its text. Records lie in the [`Spool`] in batches,
//! and the [`Index`] finds them by title. Memory holds only a few words for each file and each
//! batch.

mod document;
mod index;
mod packed;
mod record;
mod spool;

pub(super) use document::{Batch, BatchWriter, Document, Header, InPlace, Naming};
pub(super) use index::{Address, Entry, Index, Run};
pub(super) use packed::Access;
pub(super) use record::{Age, Body, Form, MAX_NAME_BYTES, Model, Record};
pub(super) use spool::{Extent, Spool};
