//! Lines and columns in an XML file.

use memchr::{memchr_iter, memrchr2};

/// A distance from some starting point, in line ends and then characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::input) struct Position {
    pub line: u64,
    pub column: u64,
}

impl Position {
    /// The distance from the start of these bytes to their end.
    pub fn across(bytes: &[u8]) -> Self {
        let characters =
            |bytes: &[u8]| bytes.iter().filter(|byte| **byte & 0xC0 != 0x80).count() as u64;
        let Some(last) = memrchr2(b'\n', b'\r', bytes) else {
            return Self {
                line: 0,
                column: characters(bytes),
            };
        };
        let lone_returns = memchr_iter(b'\r', bytes)
            .filter(|at| bytes.get(at + 1) != Some(&b'\n'))
            .count();
        Self {
            line: (memchr_iter(b'\n', bytes).count() + lone_returns) as u64,
            column: characters(&bytes[last + 1..]),
        }
    }

    pub fn then(self, further: Self) -> Self {
        let column = if further.line == 0 {
            self.column + further.column
        } else {
            further.column
        };
        Self {
            line: self.line + further.line,
            column,
        }
    }
}
