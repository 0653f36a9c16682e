//! Seeded integer models with the structures that the search's techniques feed on.
//!
//! At size 1 each is small enough to enumerate. The unit tests and the soak test use them too.

use super::{Expression, Model, Rational, Variable};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    /// Any signs, bounds and fractions, with some free columns and repeated rows.
    Mixed,
    Knapsacks,
    /// Items, some of them alike, in identical bins.
    Bins,
    /// Jobs on identical machines, with a continuous finishing time.
    Machines,
    /// Flows along arcs that have to be opened, with a big M.
    Network,
    /// Jobs that may not overlap, with a big M.
    EitherOr,
    /// Pairs that exclude each other.
    Rivals,
    /// Identical staff, with whole hours on each day.
    Staff,
    /// Mixed models that share nothing.
    Blocks,
    /// A few integers with wide ranges.
    Wide,
    /// Counts of patterns, which use up some goods or have to give them exactly.
    Patterns,
    /// One row of large weights, to be filled to the brim or met exactly.
    Brim,
}

pub const FAMILIES: [Family; 12] = [
    Family::Mixed,
    Family::Knapsacks,
    Family::Bins,
    Family::Machines,
    Family::Network,
    Family::EitherOr,
    Family::Rivals,
    Family::Staff,
    Family::Blocks,
    Family::Wide,
    Family::Patterns,
    Family::Brim,
];

struct Builder<'a> {
    model: Model,
    objective: Expression,
    between: &'a mut dyn FnMut(i64, i64) -> i64,
    /// What every row may be missed by, and what the data are multiples of.
    tolerance: Rational,
    unit: Rational,
}

/// `between` draws a number from a range that includes its ends. One model in four has its rows
/// widened by a tolerance, and one in four has data that are computed floats.
pub fn generate(family: Family, size: i64, between: &mut dyn FnMut(i64, i64) -> i64) -> Model {
    let tolerance = Rational::new(i64::from(between(0, 3) == 0), 10_000_000);
    let unit = match between(0, 7) {
        0 | 1 => Rational::try_from(0.7_f64.sqrt()).unwrap(),
        2 => Rational::new(1, 4),
        _ => Rational::ONE,
    };
    let mut builder =
        Builder { model: Model::new(), objective: Expression::default(), between, tolerance, unit };
    match family {
        Family::Mixed => builder.mixed(3 + 3 * size),
        Family::Knapsacks => builder.knapsacks(4 + 6 * size),
        Family::Bins => builder.bins(2 + 2 * size, 2 + size),
        Family::Machines => builder.machines(2 + 2 * size, 2 + size / 2),
        Family::Network => builder.network(2 + 2 * size),
        Family::EitherOr => builder.either_or(3 + size),
        Family::Rivals => builder.rivals(4 + 7 * size),
        Family::Staff => builder.staff(2 + size, 1 + size),
        Family::Blocks => (0..2).for_each(|_| builder.mixed(1 + 2 * size)),
        Family::Wide => builder.wide(1 + size),
        Family::Patterns => builder.patterns(4 + 2 * size),
        Family::Brim => builder.brim(3 + size),
    }
    let Builder { mut model, objective, between, .. } = builder;
    if between(0, 1) == 0 {
        model.minimize(objective + between(-9, 9));
    } else {
        model.maximize(-objective);
    }
    model
}

impl Builder<'_> {
    fn draw(&mut self, least: i64, most: i64) -> i64 {
        (self.between)(least, most)
    }

    /// A number of units, rounded as a program would have computed it.
    fn amount(&mut self, least: i64, most: i64) -> Rational {
        Rational::try_from((&self.unit.clone() * self.draw(least, most)).to_f64()).unwrap()
    }

    fn binaries(&mut self, count: i64) -> Vec<Variable> {
        (0..count).map(|_| self.model.add_binary("")).collect()
    }

    fn weighted(&mut self, variables: &[Variable], least: i64, most: i64) -> Expression {
        variables.iter().map(|&variable| variable * self.amount(least, most)).sum()
    }

    fn charge(&mut self, variables: &[Variable], least: i64, most: i64) {
        let costs = self.weighted(variables, least, most);
        self.objective += costs;
    }

    fn at_most(&mut self, sum: Expression, most: impl Into<Rational>) {
        self.model.add_constraint("", sum.at_most(most.into() + &self.tolerance));
    }

    fn within(&mut self, sum: Expression, least: Rational, width: i64) {
        let (least, most) = (&least - &self.tolerance, least + width + &self.tolerance);
        self.model.add_constraint("", sum.between(least, most));
    }

    fn mixed(&mut self, count: i64) {
        let (mut columns, mut point) = (Vec::new(), Vec::new());
        for index in 0..count {
            let (least, width) = (self.draw(-2, 1), self.draw(1, 3));
            let range = least..=least + width;
            let is_integer = index == 0 || self.draw(0, 2) > 0;
            columns.push(match is_integer {
                true => self.model.add_integer("", range),
                false => self.model.add_variable("", range),
            });
            point.push(least + self.draw(0, width));
        }
        self.charge(&columns, -9, 9);
        for _ in 0..self.draw(2, count) {
            let (mut sum, mut value) = (Expression::default(), Rational::new(self.draw(-1, 3), 2));
            let largest = if self.draw(0, 2) == 0 { 1 } else { 12 };
            for _ in 0..self.draw(2, 5) {
                let place = self.draw(0, count - 1) as usize;
                let coefficient = self.amount(-largest, largest);
                sum += columns[place] * &coefficient;
                value += coefficient * point[place];
            }
            match self.draw(0, 7) {
                0 => self.within(sum, value.floor(), 0),
                1 => self.within(sum, value - 2, 3),
                2 => {
                    self.at_most(sum.clone() * -2, &value * -2 + 9);
                    self.at_most(sum, value);
                }
                3 => {
                    let [one, other] = [(); 2].map(|()| self.model.add_variable("", ..));
                    self.at_most(sum.clone() - one - other, value.clone());
                    self.at_most(-sum - one + other, -value);
                    self.at_most(columns[0] - other * 2 - one * 3, 1);
                    self.objective += one;
                }
                _ => self.at_most(sum, value),
            }
        }
    }

    fn knapsacks(&mut self, count: i64) {
        let items = self.binaries(count);
        self.charge(&items, -40, -10);
        for _ in 0..self.draw(1, 3) {
            let (weight, capacity) =
                (self.weighted(&items, 9, 60), self.amount(8 * count, 20 * count));
            self.at_most(weight, capacity);
        }
    }

    /// Each item goes to one place. Gives the load of each place.
    fn assign(&mut self, items: i64, places: i64) -> Vec<Expression> {
        let (mut loads, mut size) =
            (vec![Expression::default(); places as usize], self.amount(2, 7));
        for _ in 0..items {
            if self.draw(0, 2) > 0 {
                size = self.amount(2, 7);
            }
            let choices = self.binaries(places);
            self.within(choices.iter().sum(), Rational::ONE, 0);
            for (load, choice) in loads.iter_mut().zip(choices) {
                *load += choice * &size;
            }
        }
        loads
    }

    fn bins(&mut self, items: i64, bins: i64) {
        let capacity = self.amount(8, 11);
        for load in self.assign(items, bins) {
            let used = self.model.add_binary("");
            // One bin may differ, so that only the others are interchangeable.
            let cost = if self.draw(0, 5) == 0 { 2 } else { 3 };
            self.objective += used * cost;
            self.at_most(load - used * &capacity, 0);
        }
    }

    fn machines(&mut self, jobs: i64, machines: i64) {
        let (finish, earliest) =
            (self.model.add_variable("", 0..), self.model.add_variable("", 0..));
        let weight = self.draw(0, 1);
        self.objective += finish * 2 - earliest * weight;
        for load in self.assign(jobs + 1, machines) {
            self.at_most(load.clone() - finish, 0);
            self.at_most(earliest - load, 0);
        }
    }

    fn network(&mut self, nodes: i64) {
        let big = [60, 1000, 1_000_000_000_000_i64][self.draw(0, 2) as usize];
        let mut inflows = vec![Expression::default(); nodes as usize];
        for arc in 0..2 * nodes - 1 {
            let to = if arc + 1 < nodes { arc + 1 } else { self.draw(1, nodes - 1) };
            let from = self.draw(0, if arc + 1 < nodes { arc } else { nodes - 1 });
            let (flow, open) = (self.model.add_variable("", 0..), self.model.add_binary(""));
            self.charge(&[flow], 0, 4);
            self.charge(&[open], 5, 40);
            self.at_most(flow - open * big, 0);
            inflows[to as usize] += flow;
            inflows[from as usize] -= flow;
        }
        for inflow in inflows.into_iter().skip(1) {
            let need = self.amount(0, 9);
            self.within(inflow, need, 0);
        }
    }

    fn either_or(&mut self, count: i64) {
        let (finish, big) = (self.model.add_variable("", 0..), 30 * count);
        let mut jobs = Vec::<(Variable, Rational)>::new();
        for _ in 0..count {
            let (release, length, tail) =
                (self.amount(0, 9), self.amount(1, 9), self.amount(0, 12));
            let start = self.model.add_variable("", release..);
            self.at_most(start - finish, -(&length + tail));
            for (other, other_length) in jobs.clone() {
                let is_first = self.model.add_binary("");
                let mut is_second = 1 - is_first;
                if self.draw(0, 3) == 0 {
                    is_second = self.model.add_binary("").into();
                    self.at_most(-is_second.clone() - is_first, -1);
                }
                let changeover = self.draw(0, 3) / 3;
                self.at_most(start - other + is_first * big, big - changeover - &length);
                self.at_most(other - start + is_second * big, big - other_length);
            }
            jobs.push((start, length));
        }
        self.objective += finish;
        let (starts, weight): (Vec<Variable>, _) =
            (jobs.iter().map(|job| job.0).collect(), self.draw(0, 2));
        self.charge(&starts, 0, weight);
    }

    fn rivals(&mut self, count: i64) {
        let members = self.binaries(count);
        let spread = self.draw(0, 1) * 4;
        self.charge(&members, -5 - spread, -5);
        for _ in 0..3 * count {
            let [one, other] = [(); 2].map(|()| members[self.draw(0, count - 1) as usize]);
            match self.draw(0, 19) {
                _ if one.index() == other.index() => {}
                0 => self.within(one + other, Rational::ONE, 0),
                1 | 2 => self.at_most(one - other, 0),
                _ => self.at_most(one + other, 1),
            }
        }
    }

    fn staff(&mut self, people: i64, days: i64) {
        let (longest, rate, total) = (self.draw(1, 2), self.amount(2, 5), self.amount(5, 6 * days));
        let mut covers = vec![Expression::default(); days as usize];
        let strains: Vec<Rational> = (0..days).map(|_| self.amount(2, 5)).collect();
        for _ in 0..people {
            let (hired, mut strain) = (self.model.add_binary(""), Expression::default());
            for (cover, of_day) in covers.iter_mut().zip(&strains) {
                let hours = self.model.add_integer("", 0..=longest);
                *cover += hours;
                strain += hours * of_day;
            }
            self.objective += hired * &rate;
            self.at_most(strain - hired * &total, 0);
        }
        for cover in covers {
            let missed = self.model.add_variable("", 0..);
            self.charge(&[missed], 1, 4);
            let need = self.draw(1, people * longest);
            self.at_most(-cover - missed, -need);
        }
    }

    fn wide(&mut self, count: i64) {
        let columns: Vec<Variable> =
            (0..count).map(|_| self.model.add_integer("", -3..=25)).collect();
        let (sum, side) = (self.weighted(&columns, -90, 300), self.amount(500, 3000));
        self.objective -= sum.clone();
        self.charge(&columns, 0, 1);
        self.at_most(sum, side);
        let (sum, side) = (self.weighted(&columns, -30, 30), self.amount(-50, 0));
        self.within(sum, side, 200);
    }

    fn patterns(&mut self, count: i64) {
        let (is_exact, sizes) = (self.draw(0, 1) == 0, [self.draw(2, 5), self.draw(6, 9)]);
        let (mut uses, mut totals) = (vec![Expression::default(); 2], [0, self.draw(0, 5) / 5]);
        let prices = [self.amount(20, 40), self.amount(3, 9)];
        for pattern in 0..count {
            let (times, planned) = (self.model.add_integer("", 0..=3), self.draw(0, 2));
            let mut offcut = 41;
            for good in 0..2 {
                let pieces = self.draw(0, 3);
                uses[good] += times * pieces;
                totals[good] += planned * pieces;
                offcut -= pieces * sizes[good];
            }
            self.objective +=
                if is_exact { times * offcut } else { times * -&prices[pattern as usize % 2] };
        }
        for (used, total) in uses.into_iter().zip(totals) {
            match is_exact {
                true => self.within(used, total.into(), 0),
                false => self.at_most(used, total),
            }
        }
    }

    fn brim(&mut self, count: i64) {
        let (mut columns, mut sum, mut side) = (Vec::new(), Expression::default(), Rational::ZERO);
        for _ in 0..count {
            let (least, weight) = (self.draw(-2, 0), self.amount(-30_000, 90_000));
            let column = self.model.add_integer("", least..=least + 5);
            side += &weight * (least + self.draw(1, 4));
            sum += column * weight;
            columns.push(column);
        }
        side += self.draw(0, 2) / 2 * self.draw(1, 9);
        match self.draw(0, 3) {
            0 => {
                self.objective -= sum.clone();
                self.at_most(sum, side);
            }
            1 => {
                let miss = self.model.add_variable("", 0..);
                self.objective += miss;
                self.at_most(sum.clone() - miss, side.clone());
                self.at_most(-sum - miss, -side);
            }
            _ => {
                self.charge(&columns, -3, 9);
                let width = self.draw(0, 1) * 30;
                self.within(sum, side - width, width);
            }
        }
        if self.draw(0, 2) == 0 {
            self.at_most(columns.iter().sum(), count);
        }
    }
}
