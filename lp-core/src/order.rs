//! The crate's one sort. Each instance of the standard one adds much to every user's build time.

use std::mem::swap;

/// The numbers below `count`, by ascending key and then by themselves.
pub(crate) fn sorted_by_key(
    count: usize,
    key: &dyn Fn(usize) -> u64,
) -> impl Iterator<Item = usize> + use<> {
    let (mut keys, mut order) = (Vec::with_capacity(count), Vec::with_capacity(count));
    for index in 0..count {
        keys.push(key(index));
        order.push(index);
    }
    let (mut merged, mut run) = (vec![0; count], 1);
    while run < count {
        let mut start = 0;
        while start < count {
            let (middle, end) = (count.min(start + run), count.min(start + 2 * run));
            merge(&keys, &order[start..middle], &order[middle..end], &mut merged[start..end]);
            start = end;
        }
        swap(&mut order, &mut merged);
        run *= 2;
    }
    order.into_iter()
}

/// Merges two sorted runs. Among equal keys, those of the first come first.
fn merge(keys: &[u64], first: &[usize], second: &[usize], merged: &mut [usize]) {
    let (mut left, mut right) = (0, 0);
    while left < first.len() && right < second.len() {
        let takes_second = keys[second[right]] < keys[first[left]];
        merged[left + right] = if takes_second { second[right] } else { first[left] };
        left += !takes_second as usize;
        right += takes_second as usize;
    }
    merged[left + right..first.len() + right].copy_from_slice(&first[left..]);
    merged[first.len() + right..].copy_from_slice(&second[right..]);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_is_that_of_the_standard_stable_sort() {
        let key = |index: usize| (index * index * 7919 % 23) as u64;
        for count in 0..70 {
            let mut expected: Vec<usize> = (0..count).collect();
            expected.sort_by_key(|&index| key(index));
            assert_eq!(sorted_by_key(count, &key).collect::<Vec<_>>(), expected);
        }
    }
}
