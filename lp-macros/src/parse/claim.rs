//! The logic of a constraint. From the tightest, the connectives are `!`, `&&`, `||`, `=>` and `<=>`.

use proc_macro2::Delimiter;

use super::cursor::Parser;
use super::keyword::Section;
use super::operator::{
    find_between_operands, global_call, has_block, holds_claim, holds_constraints, operator,
};
use crate::ast::{Claim, Comparison, Expr, Form};
use crate::rust;
use crate::token::{self, Extent, Kind, NESTING_LIMIT, Token, starts_with};

impl Parser<'_> {
    /// Reads all of a constraint after its label.
    pub(super) fn claim(&mut self, section: Section) -> Claim {
        let start = self.at;
        let claim = self.equivalence();
        match &claim {
            _ if self.is_in_logic => return claim,
            Claim::Indicator(_, false) => {
                self.error(self.since(start), "on its own, a condition is written `b == 0`");
            }
            Claim::Indicator(Expr { form: Form::Unreadable(_), .. }, _) => {}
            Claim::Indicator(expression, true) => self.no_comparison(expression.extent, section),
            _ => return claim,
        }
        Claim::unreadable(&self.tokens[start..self.at])
    }

    fn equivalence(&mut self) -> Claim {
        let (start, left) = (self.at, self.implication());
        if !self.eat_operator("<=>") {
            return left;
        }
        let right = self.implication();
        if starts_with(self.rest(), "<=>") {
            self.error(
                Extent::of(&self.rest()[..3]),
                "`<=>` joins two claims; for three that are alike, write `a <=> b; b <=> c`",
            );
            self.skip_to_next_statement();
            return Claim::unreadable(&self.tokens[start..self.at]);
        }
        Claim::Equivalent(Box::new([left, right]))
    }

    fn implication(&mut self) -> Claim {
        let (start, mut conditions) = (self.at, Vec::new());
        let last = loop {
            let claim =
                self.joined("||", Claim::Any, |parser| parser.joined("&&", Claim::All, Self::case));
            if !self.eat_operator("=>") {
                break claim;
            }
            conditions.push(claim);
        };
        if conditions.len() > NESTING_LIMIT {
            self.error(self.since(start), format!("this has more than {NESTING_LIMIT} conditions"));
            return Claim::unreadable(&self.tokens[start..self.at]);
        }
        if conditions.is_empty() { last } else { Claim::Implies(conditions, Box::new(last)) }
    }

    fn joined(
        &mut self,
        joint: &str,
        join: fn(Vec<Claim>) -> Claim,
        part: fn(&mut Self) -> Claim,
    ) -> Claim {
        let mut parts = vec![part(self)];
        while self.eat_operator(joint) {
            parts.push(part(self));
        }
        if parts.len() == 1 { parts.swap_remove(0) } else { join(parts) }
    }

    /// Reads a comparison, a binary variable, a global constraint, logic in parentheses, or constraints in braces after `=>`.
    fn case(&mut self) -> Claim {
        let rest = self.rest();
        if let [group, after @ ..] = rest
            && let Some(inner) = claim_inside(group)
            && ends_case(after)
        {
            self.at += 1;
            return self.whole_claim(inner);
        }
        if let [braces, after @ ..] = rest
            && let Some(inner) = braces.inside(Delimiter::Brace)
            && ends_case(after)
            && self.tokens[..self.at].last().is_some_and(|previous| previous.is('>'))
            && holds_constraints(inner)
        {
            self.at += 1;
            if inner.iter().all(|token| token.is(';')) || has_block(inner) {
                let mut parser = Parser { is_in_logic: true, ..self.within(inner) };
                return Claim::Block(parser.statements(true), braces.extent());
            }
            let statements = inner.split(|token| token.is(';')).filter(|tokens| !tokens.is_empty());
            return Claim::All(statements.map(|tokens| self.whole_claim(tokens)).collect());
        }
        if let Some(inner) = global_call(rest).filter(|_| ends_case(&rest[2..])) {
            self.at += 2;
            return Claim::Global(self.global(&rest[..2], inner));
        }
        if is_negated_flag(rest) {
            let (signs, length) =
                (rest.iter().take_while(|token| token.is('!')).count(), rust::operand_length(rest));
            self.at += length;
            return match self.whole_claim(&rest[signs..length]) {
                claim if signs % 2 == 0 => claim,
                Claim::Indicator(flag, is_on) => Claim::Indicator(flag, !is_on),
                claim => Claim::Not(Box::new(claim)),
            };
        }
        match self.sides() {
            (only, comparisons) if comparisons.is_empty() => Claim::Indicator(only, true),
            (first, comparisons) => Claim::Compare(first, comparisons),
        }
    }

    pub(super) fn whole_claim(&mut self, tokens: &[Token]) -> Claim {
        let mut parser = self.within(tokens);
        let claim = parser.equivalence();
        if parser.rest().is_empty() {
            return claim;
        }
        parser.unexpected();
        Claim::unreadable(tokens)
    }

    /// Whether a `=>` comes next that means "implies", and is no slip for `>=`.
    pub(super) fn is_at_implication(&self, first: &Expr, comparisons: &[Comparison]) -> bool {
        if !starts_with(self.rest(), "=>") {
            return false;
        }
        let after = &self.rest()[2..];
        let compares = |rest: &[Token]| {
            starts_with(rest, "||") || (operator(rest).is_some() && !starts_with(rest, "=>"))
        };
        // The `>` of a further `=>` is not a comparison either.
        let mut unread = after;
        while let Some(at) =
            find_between_operands(unread, &|rest| compares(rest) || starts_with(rest, "=>"))
        {
            if compares(&unread[at..]) {
                return true;
            }
            unread = &unread[at + 2..];
        }
        let length = rust::operand_length(after);
        let is_flag = length > 0 && !after[0].is_literal() && ends_case(&after[length..]);
        let may_be_condition = !comparisons.is_empty() || matches!(first.form, Form::Chain(_));
        is_flag && (may_be_condition || claim_inside(&after[0]).is_some())
    }
}

fn ends_case(rest: &[Token]) -> bool {
    rest.is_empty() || ["||", "&&", "=>", "<=>"].iter().any(|joint| starts_with(rest, joint))
}

fn is_negated_flag(tokens: &[Token]) -> bool {
    tokens.first().is_some_and(|first| first.is('!')) && {
        let length = rust::operand_length(tokens);
        length > 0 && ends_case(&tokens[length..])
    }
}

/// The contents of parentheses or of a fragment, if they are logic or a comparison.
fn claim_inside(group: &Token) -> Option<&[Token]> {
    let Kind::Group(Delimiter::Parenthesis | Delimiter::None, inner) = &group.kind else {
        return None;
    };
    let inner = token::unwrapped(inner);
    (is_claim(inner) || matches!(inner, [only] if claim_inside(only).is_some())).then_some(inner)
}

/// Whether code compares, negates or joins, so that as Rust it would be a `bool`.
pub(super) fn is_claim(code: &[Token]) -> bool {
    let may_be_marked = |token: &Token| {
        "<>=|&".chars().any(|symbol| token.is(symbol)) || token.inside(Delimiter::None).is_some()
    };
    let is_joined = || find_between_operands(code, &|rest| starts_with(rest, "&&")).is_some();
    is_negated_flag(code)
        || (global_call(code).is_some() || code.iter().any(may_be_marked))
            && (holds_claim(code) || is_joined())
}
