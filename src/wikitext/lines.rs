//! Turns byte offsets into lines and columns, in constant time however long the lines are.

const BLOCK: usize = 512;

#[derive(Debug)]
pub(crate) struct LineIndex {
    /// The line and column at the start of each block of bytes.
    checkpoints: Vec<(usize, usize)>,
}

impl LineIndex {
    pub fn new(text: &str) -> Self {
        let mut checkpoints = vec![(1, 1)];
        for block in text.as_bytes().chunks(BLOCK) {
            checkpoints.push(advance(checkpoints[checkpoints.len() - 1], block));
        }
        Self { checkpoints }
    }

    /// Both count from 1, and columns count characters.
    pub fn position(&self, text: &str, offset: usize) -> (usize, usize) {
        let offset = offset.min(text.len());
        advance(
            self.checkpoints[offset / BLOCK],
            &text.as_bytes()[offset - offset % BLOCK..offset],
        )
    }
}

fn advance((line, column): (usize, usize), bytes: &[u8]) -> (usize, usize) {
    let characters = |bytes: &[u8]| bytes.iter().filter(|byte| **byte & 0xC0 != 0x80).count();
    match memchr::memrchr(b'\n', bytes) {
        Some(last) => (
            line + memchr::memchr_iter(b'\n', bytes).count(),
            1 + characters(&bytes[last + 1..]),
        ),
        None => (line, column + characters(bytes)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_across_blocks() {
        let text = format!("a\n{}x\ny", "€".repeat(400));
        let index = LineIndex::new(&text);
        assert_eq!(index.position(&text, text.find('x').unwrap()), (2, 401));
        assert_eq!(index.position(&text, text.len()), (3, 2));
    }
}
