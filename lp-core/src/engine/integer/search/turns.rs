//! Sharing out the work among the searches. One that finds solutions gets more.

/// A search's share grows by this factor when it improves the incumbent, up to this, and shrinks
/// by this when it does not.
const REWARD: f64 = 2.0;
const LARGEST_SHARE: f64 = 1.0;
const DECAY: f64 = 0.8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Part {
    LocalSearch,
    Tree,
    Neighbourhood,
    Clauses,
    Lattice,
}

struct Account {
    part: Part,
    share: f64,
    least_share: f64,
    /// The work that it has had, each turn's divided by its share then.
    debt: f64,
}

#[derive(Default)]
pub(super) struct Turns {
    accounts: Vec<Account>,
}

impl Turns {
    /// Adds a part with its first and its least share. Among equals, the earlier goes first.
    pub(super) fn add(&mut self, part: Part, (share, least_share): (f64, f64)) {
        let debt = self.neediest().map_or(0.0, |account| account.debt);
        self.accounts.push(Account { part, share, least_share, debt });
    }

    pub(super) fn remove(&mut self, part: Part) {
        self.accounts.retain(|account| account.part != part);
    }

    fn neediest(&self) -> Option<&Account> {
        self.accounts.iter().min_by(|one, other| one.debt.total_cmp(&other.debt))
    }

    /// The part whose turn it is, with its share.
    pub(super) fn next(&self) -> Option<(Part, f64)> {
        self.neediest().map(|account| (account.part, account.share))
    }

    /// The part's share stays above `favour` times its least.
    pub(super) fn charge(&mut self, part: Part, work: u64, has_improved: bool, favour: f64) {
        for account in &mut self.accounts {
            if account.part == part {
                let share = account.share * if has_improved { REWARD } else { DECAY };
                account.share = share
                    .max(favour * account.least_share)
                    .min(LARGEST_SHARE.max(account.least_share));
                account.debt += (1 + work) as f64 / account.share;
            }
        }
    }

    pub(super) fn has(&self, part: Part) -> bool {
        self.accounts.iter().any(|account| account.part == part)
    }
}
