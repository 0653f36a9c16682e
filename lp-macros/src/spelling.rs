//! How alike two words are.

/// The fewest insertions, deletions, replacements and swaps of neighbours between two words.
pub fn edit_distance(left: &str, right: &str) -> usize {
    let (left, right): (Vec<char>, Vec<char>) = (left.chars().collect(), right.chars().collect());
    let mut older = Vec::new();
    let mut previous: Vec<usize> = (0..=right.len()).collect();
    for i in 0..left.len() {
        let mut row = vec![i + 1];
        for j in 0..right.len() {
            let replaced = previous[j] + usize::from(left[i] != right[j]);
            let mut best = replaced.min(previous[j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && left[i] == right[j - 1] && left[i - 1] == right[j] {
                best = best.min(older[j - 1] + 1);
            }
            row.push(best);
        }
        older = std::mem::replace(&mut previous, row);
    }
    previous[right.len()]
}

/// The keyword that a word most likely stands for, if any: one that is spelt almost the same,
/// or of which one is the beginning of the other.
pub fn intended_keyword(word: &str, keywords: &[&'static str]) -> Option<&'static str> {
    let word = word.to_lowercase();
    let closeness = |keyword: &'static str| {
        let is_cut = word.len() >= 3 && (keyword.starts_with(&word) || word.starts_with(keyword));
        let distance = if is_cut { 0 } else { edit_distance(&word, keyword) };
        (distance <= keyword.len() / 3).then_some((distance, keyword))
    };
    keywords.iter().copied().filter_map(closeness).min().map(|(_, keyword)| keyword)
}
