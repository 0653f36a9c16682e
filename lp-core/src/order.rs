//! The crate's one sort. Each further instance of the standard one adds to every user's build time.

/// The numbers below `count`, by ascending key and then by themselves.
pub(crate) fn sorted_by_key(
    count: usize,
    key: &dyn Fn(usize) -> u64,
) -> impl Iterator<Item = usize> + use<> {
    let mut keyed: Vec<(u64, usize)> = (0..count).map(|index| (key(index), index)).collect();
    keyed.sort_unstable();
    keyed.into_iter().map(|(_, index)| index)
}
