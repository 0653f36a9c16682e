//! `for`, `if` and `match` in the sketch, whether they hold terms or constraints.

use proc_macro2::{Delimiter, TokenStream};
use quote::quote;

use super::loops::{clauses, condition_code, pattern};
use super::sketcher::Sketcher;
use crate::rust::{self, Arm};
use crate::token::{self, Token, starts_with};

impl Sketcher<'_> {
    /// A `for`, an `if` or a `match` at the start, with its number of tokens.
    pub(super) fn control_flow(&mut self, tokens: &[Token]) -> Option<(TokenStream, usize)> {
        match tokens[0].word()? {
            "for" => Some(self.for_block(tokens)),
            "if" => self.if_chain(tokens),
            _ => self.match_arms(tokens),
        }
    }

    fn for_block(&mut self, tokens: &[Token]) -> (TokenStream, usize) {
        let (clauses, after) = clauses(tokens, true);
        let body = after.first().map(contents).unwrap_or_default();
        let code = self.within(&clauses, None, &mut |this| this.statements(body, true));
        (code, tokens.len() - after.len().saturating_sub(1))
    }

    fn if_chain(&mut self, tokens: &[Token]) -> Option<(TokenStream, usize)> {
        let (chain, outer, mut code) =
            (rust::if_chain(tokens)?, self.indices.len(), TokenStream::new());
        for (condition, block) in chain.arms {
            self.bind(&rust::condition_names(condition));
            let (condition, body) =
                (condition_code(condition), self.statements(contents(block), true));
            code.extend(quote!(if #condition { #body } else));
            self.indices.truncate(outer);
        }
        let otherwise = chain.otherwise.map(|block| self.statements(contents(block), true));
        Some((quote!(#code { #otherwise }), chain.length))
    }

    fn match_arms(&mut self, tokens: &[Token]) -> Option<(TokenStream, usize)> {
        let (length, outer, mut code) =
            (rust::match_length(tokens)?, self.indices.len(), TokenStream::new());
        for arm in arms(contents(&tokens[length - 1])) {
            let (written, guard) = rust::split_guard(arm.head);
            self.bind(&rust::pattern_names(written));
            self.bind(&guard.map(rust::condition_names).unwrap_or_default());
            let (pattern, guard) = (pattern(written), guard.map(condition_code).into_iter());
            let body = self.statements(arm.body(), true);
            code.extend(quote!(#pattern #(if #guard)* => { #body }));
            self.indices.truncate(outer);
        }
        // The last arm is where another would be typed. rustc still reports those that are missing.
        let subject = token::stream(&tokens[1..length - 1]);
        Some((quote!(match #subject { #code _ => {} }), length))
    }
}

fn contents(block: &Token) -> &[Token] {
    block.inside(Delimiter::Brace).unwrap_or_default()
}

/// The arms, of which any may be unfinished.
fn arms(mut tokens: &[Token]) -> Vec<Arm<'_>> {
    let mut arms = Vec::new();
    while !tokens.is_empty() {
        let (arm, rest) = rust::first_arm(tokens).unwrap_or_else(|| {
            let comma = tokens.iter().position(|token| token.is(',')).unwrap_or(tokens.len());
            // A pattern that is being typed may run into that of the next arm.
            let is_alone = |&end: &usize| rust::first_arm(&tokens[end..]).is_some();
            let end = rust::pattern_length(tokens).ok().filter(is_alone).unwrap_or(comma);
            let arrow = (0..end).find(|&at| starts_with(&tokens[at..end], "=>"));
            let (head, written) = arrow.map_or((end, end), |at| (at, at + 2));
            let arm = Arm { head: &tokens[..head], written: &tokens[written..end] };
            let has_comma = tokens.get(end).is_some_and(|next| next.is(','));
            (arm, &tokens[end + usize::from(has_comma)..])
        });
        arms.push(arm);
        tokens = rest;
    }
    arms
}
