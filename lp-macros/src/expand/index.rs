//! Finding the member of a family that some indices stand for.

use proc_macro2::{Delimiter, Ident, TokenStream};
use quote::{quote, quote_spanned};

use super::context::{Expander, borrowed, hygienic, local, local_of, positions_of, reference_to};
use crate::linear::{Key, Reference, Role, SymbolId};
use crate::rust;
use crate::token::{self, Extent, Token};

/// An index with arithmetic, as three pieces of code over the same locals.
#[derive(Default)]
struct Arithmetic {
    /// The locals, and the operands that they take.
    locals: Vec<Ident>,
    operands: Vec<TokenStream>,
}

/// How a complaint about a missing member begins, and the member as written.
pub(super) struct Wording {
    pub(super) opening: String,
    pub(super) written: String,
    /// An index that its type cannot hold then matches nothing, and is no fault.
    pub(super) is_in_slice: bool,
}

impl Expander<'_> {
    pub(super) fn slot(&self, reference: &Reference) -> TokenStream {
        let (private, builder, id) = (self.private, &self.builder, reference.symbol);
        let local = local_of(id);
        match (self.numbers[id], &reference.key) {
            // Its declaration has an error, so this code is only there to be checked.
            (None, _) => quote!(#private::Slot::at(0)),
            (_, Some(key)) => {
                let method = if self.model.symbols[id].is_over_one_tuple {
                    "slot_by_leading"
                } else {
                    "slot"
                };
                let slot = Ident::new(method, hygienic(reference.extent).start);
                let query = self.query(reference, key);
                let indices =
                    reference.written.last().and_then(|last| last.inside(Delimiter::Bracket));
                // A key that was counted back to, such as -1, says little without its sum.
                let written = indices
                    .filter(|indices| has_minus(indices))
                    .map(|_| token::as_written(&reference.written));
                let written = written.iter();
                quote!(#local.#slot(#query)#(.asked_by(#written))*)
            }
            (Some(number), None) if self.model.symbols[id].role == Role::Variable => {
                quote!(#builder.single(#number))
            }
            _ => quote!(#private::Slot::at(#local)),
        }
    }

    /// A reference to a key.
    fn query(&self, reference: &Reference, key: &Key) -> TokenStream {
        let axes = self.model.symbols[reference.symbol].range_loops.len();
        match key {
            Key::Rust(_) | Key::Wild => self.key_part(reference, key, (axes == 1).then_some(0)),
            Key::Tuple(parts) => {
                let is_by_axis = axes > 1 && parts.len() == axes;
                let parts = parts
                    .iter()
                    .enumerate()
                    .map(|(at, part)| self.key_part(reference, part, is_by_axis.then_some(at)));
                let tuple = quote_spanned!(hygienic(reference.extent).end=> (#(#parts),*));
                borrowed(tuple, reference.extent, false)
            }
        }
    }

    /// A reference to a part of a key, or a tuple of references. `axis` is its loop, if it has one to itself.
    fn key_part(&self, reference: &Reference, part: &Key, axis: Option<usize>) -> TokenStream {
        let code = match part {
            Key::Wild => unreachable!("the checker allows `_` only in a slice"),
            Key::Rust(code) => code,
            Key::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.key_part(reference, part, None));
                return quote_spanned!(hygienic(reference.extent).end=> (#(#parts),*));
            }
        };
        let symbol = &self.model.symbols[reference.symbol];
        let wording = || {
            let which =
                if matches!(reference.key, Some(Key::Rust(_))) { "" } else { " with the index" };
            Wording {
                opening: format!("`{}` has no key{which}", symbol.name),
                written: token::as_written(&reference.written),
                is_in_slice: false,
            }
        };
        if let Some(index) = self.checked_arithmetic(code, &wording) {
            return borrowed(index, Extent::of(code), true);
        }
        self.located(reference.symbol, axis, code, &wording().written)
    }

    /// A reference to an index or, if it is an item that cannot be a key, to its position.
    pub(super) fn located(
        &self,
        family: SymbolId,
        axis: Option<usize>,
        code: &[Token],
        written: &str,
    ) -> TokenStream {
        let range_loops = &self.model.symbols[family].range_loops;
        let Some(axis) = axis.filter(|&axis| !range_loops[axis] && !code[0].is_literal()) else {
            return reference_to(code);
        };
        let (private, builder) = (self.private, &self.builder);
        let (positions, Extent { start, end }) =
            (positions_of(family, axis), hygienic(Extent::of(code)));
        let (index, value) = (Ident::new("__lp_index", start), reference_to(code));
        let arms = quote_spanned!(end=> {
            #index => #private::probe_pair(&#positions, #index).locate(&#positions, #index, &#builder, #written)
        });
        quote_spanned!(start=> match #value #arms)
    }

    /// Code for an index that cannot overflow, if it is arithmetic.
    pub(super) fn checked_arithmetic(
        &self,
        code: &[Token],
        wording: &dyn Fn() -> Wording,
    ) -> Option<TokenStream> {
        let code = token::unwrapped(code);
        if let [group, cast, ..] = code
            && cast.is_word("as")
            && rust::operand_length(code) == code.len()
        {
            let (inner, cast) =
                (self.checked_arithmetic(grouped(group)?, wording)?, token::stream(&code[1..]));
            return Some(quote!((#inner) #cast));
        }
        let mut arithmetic = Arithmetic::default();
        let (exact, plain) = self.rewritten(code, &mut arithmetic)?;
        let Arithmetic { locals, operands } = arithmetic;
        if locals.is_empty() {
            return None;
        }
        let (private, builder, Wording { opening, written, is_in_slice }) =
            (self.private, &self.builder, wording());
        let unmatched = local("unmatched");
        let absence = match is_in_slice {
            true => quote!(#private::Unmatched(&#builder, &#unmatched)),
            false => quote!(#builder),
        };
        let (wide, narrow) = (local("exact"), local("plain"));
        Some(quote!(match (#(#operands,)*) {
            (#(#locals,)*) => {
                let #wide = #exact;
                let #narrow = move || #plain;
                #private::probe_output(&#narrow).settle(#wide, #narrow, &#absence, [#opening, #written])
            }
        }))
    }

    /// Operands joined by `+ - * / %`, as code on wide numbers and as code in their own type.
    fn rewritten(
        &self,
        code: &[Token],
        arithmetic: &mut Arithmetic,
    ) -> Option<(TokenStream, TokenStream)> {
        let (operands, operators) = match code {
            [only] => return self.rewritten(grouped(only)?, arithmetic),
            _ => split_at_operators(code)?,
        };
        let (private, mut exact, mut plain) =
            (self.private, TokenStream::new(), TokenStream::new());
        for (at, operand) in operands.into_iter().enumerate() {
            let literal = token::signed_literal(operand).and_then(|value| value.to_i64());
            let literal = literal.filter(|_| !token::text(operand).contains(['.', 'e', 'f']));
            let (wide, narrow) = if let Some(value) = literal {
                let value = i128::from(value);
                (quote!(#private::Exact::Whole(#value)), token::stream(operand))
            } else if let Some((wide, narrow)) =
                (operand.len() == 1).then(|| self.rewritten(operand, arithmetic)).flatten()
            {
                (quote!((#wide)), quote!((#narrow)))
            } else {
                let name = local(&format!("operand{}", arithmetic.locals.len()));
                arithmetic.operands.push(token::stream(operand));
                arithmetic.locals.push(name.clone());
                (quote!(#private::probe(&#name).exact(&#name)), quote!(#name))
            };
            let operator = operators.get(at).map(|operator| &operator.tree);
            exact.extend(quote!(#wide #operator));
            plain.extend(quote!(#narrow #operator));
        }
        Some((exact, plain))
    }
}

fn grouped(token: &Token) -> Option<&[Token]> {
    token.inside(Delimiter::Parenthesis).or(token.inside(Delimiter::None))
}

fn has_minus(code: &[Token]) -> bool {
    code.iter().any(|token| token.is('-') || grouped(token).is_some_and(has_minus))
        && token::signed_literal(code).is_none()
}

/// The operands and the operators between them, if there is one and all are arithmetic.
fn split_at_operators(mut code: &[Token]) -> Option<(Vec<&[Token]>, Vec<&Token>)> {
    let (mut operands, mut operators) = (Vec::new(), Vec::new());
    loop {
        let signs = code.iter().take_while(|token| token.is('-')).count();
        let length = Some(rust::operand_length(&code[signs..])).filter(|&length| length > 0)?;
        let (operand, rest) = code.split_at(signs + length);
        operands.push(operand);
        match rest {
            [] => return (!operators.is_empty()).then_some((operands, operators)),
            [operator, after @ ..] if "+-*/%".chars().any(|symbol| operator.is(symbol)) => {
                operators.push(operator);
                code = after;
            }
            _ => return None,
        }
    }
}
