//! Objects of one kind, which refer to each other by their places. A freed place is used again.

#[derive(Default)]
pub(super) struct Pool<T> {
    pub all: Vec<T>,
    used: Vec<u32>,
    pub free: Vec<u32>,
}

#[inline]
pub(super) fn place_in<T>(all: &mut Vec<T>, free: &mut Vec<u32>, item: T) -> usize {
    let Some(place) = free.pop() else {
        all.push(item);
        return all.len() - 1;
    };
    all[place as usize] = item;
    place as usize
}

impl<T> Pool<T> {
    #[inline]
    pub fn add(&mut self, item: T) -> usize {
        let place = place_in(&mut self.all, &mut self.free, item);
        self.used.push(place as u32);
        place
    }
}

impl<T: Default> Pool<T> {
    /// `bytes_if_kept` is None for what is to be freed. Returns the sum of the others.
    pub fn sweep(&mut self, bytes_if_kept: impl Fn(&T) -> Option<usize>) -> usize {
        let mut held = 0;
        self.used.retain(|&place| {
            let item = &mut self.all[place as usize];
            let bytes = bytes_if_kept(item);
            match bytes {
                Some(bytes) => held += bytes,
                None => {
                    *item = T::default();
                    self.free.push(place);
                }
            }
            bytes.is_some()
        });
        held
    }
}
