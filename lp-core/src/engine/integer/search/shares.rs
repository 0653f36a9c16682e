//! Sharing out the work among the searches. One that finds solutions gets more.

use crate::engine::integer::techniques::Technique;

/// A search's share grows by this factor when it improves the incumbent, up to this, and shrinks
/// by this when it does not.
const REWARD: f64 = 2.0;
const LARGEST_SHARE: f64 = 1.0;
const DECAY: f64 = 0.6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Searcher {
    LocalSearch,
    Tree,
    Neighbourhood,
    Clauses,
    /// With the technique that gave its sums.
    SideTree(Technique),
    Pump,
}

struct Account {
    searcher: Searcher,
    share: f64,
    least_share: f64,
    /// The work that it has had, each turn's divided by its share then.
    virtual_time: f64,
}

#[derive(Default)]
pub(super) struct Shares {
    accounts: Vec<Account>,
}

impl Shares {
    /// Adds a searcher with its first and its least share. Among equals, the earlier goes first.
    pub(super) fn add(&mut self, searcher: Searcher, (share, least_share): (f64, f64)) {
        let virtual_time = self.furthest_behind().map_or(0.0, |account| account.virtual_time);
        self.accounts.push(Account { searcher, share, least_share, virtual_time });
    }

    pub(super) fn remove(&mut self, searcher: Searcher) {
        self.accounts.retain(|account| account.searcher != searcher);
    }

    fn furthest_behind(&self) -> Option<&Account> {
        self.accounts.iter().min_by(|one, other| one.virtual_time.total_cmp(&other.virtual_time))
    }

    /// The searcher whose turn it is, with its share.
    pub(super) fn next(&self) -> Option<(Searcher, f64)> {
        self.furthest_behind().map(|account| (account.searcher, account.share))
    }

    /// The searcher's share stays above `favour` times its least.
    pub(super) fn charge(
        &mut self,
        searcher: Searcher,
        work: u64,
        has_improved: bool,
        favour: f64,
    ) {
        for account in &mut self.accounts {
            if account.searcher == searcher {
                let share = account.share * if has_improved { REWARD } else { DECAY };
                account.share = share
                    .max(favour * account.least_share)
                    .min(LARGEST_SHARE.max(account.least_share));
                account.virtual_time += (1 + work) as f64 / account.share;
            }
        }
    }

    pub(super) fn tree_count(&self) -> usize {
        let is_tree =
            |account: &&Account| matches!(account.searcher, Searcher::Tree | Searcher::SideTree(_));
        self.accounts.iter().filter(is_tree).count()
    }

    pub(super) fn has(&self, searcher: Searcher) -> bool {
        self.accounts.iter().any(|account| account.searcher == searcher)
    }
}
