//! The logic of a constraint. `&&` binds tighter than `||`, and that tighter than `=>`.

use proc_macro2::Delimiter;

use super::cursor::Parser;
use super::keyword::Section;
use super::operator::{find_between_operands, holds_claim, is_about_strictness, operator};
use crate::ast::{Claim, Comparison, Expr, Form};
use crate::rust;
use crate::token::{self, Extent, Kind, NESTING_LIMIT, Token, starts_with};

impl Parser<'_> {
    /// Reads all of a constraint after its label.
    pub(super) fn claim(&mut self, section: Section) -> Claim {
        let start = self.at;
        let claim = self.implication();
        match &claim {
            Claim::Indicator(_, false) => {
                self.error(self.since(start), "on its own, a condition is written `b == 0`");
            }
            Claim::Indicator(Expr { form: Form::Unreadable(_), .. }, _) => {}
            Claim::Indicator(expression, true) => self.no_comparison(expression.extent, section),
            Claim::All(parts) => {
                let between = Extent { start: parts[0].extent().end, end: parts[1].extent().start };
                let joint = (start..self.at).find(|&at| starts_with(&self.tokens[at..], "&&"));
                let extent = joint.map_or(between, |at| Extent::of(&self.tokens[at..at + 2]));
                self.error(
                    extent,
                    "every constraint has to hold, so none are joined by `&&`; end each with `;`",
                );
            }
            _ => return claim,
        }
        Claim::unreadable(&self.tokens[start..self.at])
    }

    fn implication(&mut self) -> Claim {
        let (start, mut conditions) = (self.at, Vec::new());
        let last = loop {
            let (claim, mut errors) = self.trial(|parser| {
                parser
                    .joined("||", Claim::Any, |parser| parser.joined("&&", Claim::All, Self::case))
            });
            let is_condition = self.eat_operator("=>");
            // No comparison but `==` can be a condition, so its strictness is beside the point.
            errors.retain(|(_, message)| !is_condition || !is_about_strictness(message));
            self.diagnostics.errors.append(&mut errors);
            if !is_condition {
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

    /// Reads a comparison, a binary variable, logic in parentheses, or constraints in braces after `=>`.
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
            && holds_claim(inner)
        {
            self.at += 1;
            let statements = inner.split(|token| token.is(';')).filter(|tokens| !tokens.is_empty());
            return Claim::All(statements.map(|tokens| self.whole_claim(tokens)).collect());
        }
        if is_negated_flag(rest) {
            if let [_, group, ..] = rest
                && claim_inside(group).is_some()
            {
                let message = "`!` applies to one binary variable; write `!a || !b` for `!(a && b)`, \
                               `!a && !b` for `!(a || b)`, and the opposite of a comparison as such";
                self.at += rust::operand_length(rest);
                self.error(Extent::of(&rest[..2]), message);
                return Claim::unreadable(&rest[..2]);
            }
            self.at += 1;
            return Claim::Indicator(self.expression_or_skip(), false);
        }
        match self.sides() {
            (only, comparisons) if comparisons.is_empty() => Claim::Indicator(only, true),
            (first, comparisons) => Claim::Compare(first, comparisons),
        }
    }

    fn whole_claim(&mut self, tokens: &[Token]) -> Claim {
        let mut parser = self.within(tokens);
        let claim = parser.implication();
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
    rest.is_empty() || ["||", "&&", "=>"].iter().any(|joint| starts_with(rest, joint))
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
    let is_joined = || find_between_operands(inner, &|rest| starts_with(rest, "&&")).is_some();
    let is_nested = || matches!(inner, [only] if claim_inside(only).is_some());
    (holds_claim(inner) || is_negated_flag(inner) || is_joined() || is_nested()).then_some(inner)
}
