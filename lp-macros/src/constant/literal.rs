//! A solution as nested struct literals. Only such a value lets a `const` keep one field and drop
//! the others.

use lp_core::{Certificate, Rational, Solution};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::evaluator::{Evaluated, Member};
use crate::ast::Clause;
use crate::expand::{Paths, field, hidden_field, rational};
use crate::linear::{Model, Role, Step, SymbolId};

/// A member with the code for its value.
struct Solved<'a> {
    symbol: SymbolId,
    key: &'a [i64],
    name: String,
    value: TokenStream,
}

fn solved<T>(member: &Member<T>, at: usize, value: TokenStream) -> Solved<'_> {
    let name = if member.name.is_empty() { format!("#{}", at + 1) } else { member.name.clone() };
    Solved { symbol: member.symbol, key: &member.key, name, value }
}

/// A slice of names with their values.
fn listed(members: &[Solved]) -> TokenStream {
    let mut pairs = Vec::new();
    for Solved { name, value, .. } in members {
        pairs.push(quote!((#name, #value)));
    }
    quote!(&[#(#pairs),*])
}

fn slice_of(numbers: &[Rational], private: &TokenStream) -> TokenStream {
    let mut items = Vec::new();
    for number in numbers {
        items.push(rational(number, private));
    }
    quote!(&[#(#items),*])
}

pub fn solution(
    model: &Model,
    evaluated: &Evaluated,
    solution: &Solution,
    paths: &Paths,
) -> TokenStream {
    const OWN: &str = "the handles are those of the model that was solved";
    let Paths { library, private } = paths;
    let number = |value: Rational| rational(&value, private);
    let (mut columns, mut lets, mut rows) = (Vec::new(), Vec::new(), Vec::new());
    for member in &evaluated.columns {
        columns.push(solved(
            member,
            columns.len(),
            number(solution.value(member.item).expect(OWN)),
        ));
    }
    for member in &evaluated.lets {
        let value = solution.value(member.item.clone()).expect(OWN);
        lets.push(solved(member, lets.len(), number(value)));
    }
    for member in &evaluated.rows {
        let row = solution.constraint(member.item).expect(OWN);
        let numbers = slice_of(&[row.dual(), row.slack(), row.activity()], private);
        let value = quote!(#library::ConstraintValue {
            __source: #private::ConstraintSource::Constant(const { #numbers })
        });
        rows.push(solved(member, rows.len(), value));
    }

    let (mut declarations, mut values) = (Vec::new(), Vec::new());
    for step in &model.steps {
        for &id in step.symbols.iter().filter(|&&id| !model.symbols[id].name.is_empty()) {
            let symbol = &model.symbols[id];
            let (all, item) = match symbol.role {
                Role::Variable => (&columns, quote!(#library::Rational)),
                Role::Let => (&lets, quote!(#library::Rational)),
                Role::Constraint | Role::Block | Role::Label => {
                    (&rows, quote!(#library::ConstraintValue))
                }
            };
            let members: Vec<_> = all.iter().filter(|member| member.symbol == id).collect();
            let (name, (kind, value)) = match &members[..] {
                [only] if !symbol.is_family && symbol.role != Role::Label => {
                    (field(symbol), (item, only.value.clone()))
                }
                _ => (field(symbol), family(&symbol.name, step, &members, &item, private)),
            };
            declarations.push(quote!(pub #name: #kind));
            values.push(quote!(#name: #value));
        }
    }

    let (columns, lets, rows) = (listed(&columns), listed(&lets), listed(&rows));
    let (has_integers, point, duals) = match solution.certificate() {
        Certificate::Optimal { values, duals } => (false, values, duals),
        Certificate::IntegerPoint { values, duals } => (true, values, duals),
        _ => unreachable!("a solution has values and duals"),
    };
    let (point, duals) = (slice_of(point, private), slice_of(duals, private));
    let remark = lp_core::__private::remark(solution);
    let (objective, hidden) = (number(solution.objective()), hidden_field(model));
    let violation = number(solution.violation());
    let methods = methods(&objective, &violation, &hidden, library);
    quote!({
        #[derive(::core::clone::Clone)]
        struct Solution { #(#declarations,)* #hidden: &'static #private::ConstReport }

        #methods
        #private::serializable! { [] [] Solution #hidden }

        Solution {
            #(#values,)*
            #hidden: const {
                &#private::ConstReport {
                    objective: #objective,
                    violation: #violation,
                    has_integers: #has_integers,
                    variables: #columns,
                    expressions: #lets,
                    constraints: #rows,
                    proof: [#point, #duals],
                    remark: #remark,
                }
            },
        }
    })
}

/// The type and the value of a family. Its keys are `usize`, or `i64` if one is negative.
fn family(
    name: &str,
    step: &Step,
    members: &[&Solved],
    item: &TokenStream,
    private: &TokenStream,
) -> (TokenStream, TokenStream) {
    // The step of a label in a block has no loops of its own.
    let width =
        step.clauses.iter().filter(|clause| matches!(clause, Clause::For { .. })).count().max(1);
    let axes = (0..width).map(|axis| match members.iter().any(|member| member.key[axis] < 0) {
        true => quote!(::core::primitive::i64),
        false => quote!(::core::primitive::usize),
    });
    let shape = std::iter::repeat_n(quote!(#private::Plain), width);
    // With one index, the parentheses make no tuple.
    let shape = quote!((#(#shape),*));
    let keys = members.iter().map(|member| {
        let parts = member.key.iter().map(|&part| Literal::i64_unsuffixed(part));
        quote!((#(#parts),*))
    });
    let values = members.iter().map(|member| &member.value);
    (
        quote!(#private::ConstFamily<(#(#axes),*), #item, #shape>),
        quote!(#private::ConstFamily {
            __parts: (#name, &[#(#keys),*], const { &[#(#values),*] }),
            __shape: #shape,
        }),
    )
}

fn methods(
    objective: &TokenStream,
    violation: &TokenStream,
    hidden: &proc_macro2::Ident,
    library: &TokenStream,
) -> TokenStream {
    quote! {
        impl Solution {
            /// The value of the objective; zero if the model has none.
            pub const fn objective(&self) -> #library::Rational {
                #objective
            }

            /// The most by which a constraint is missed; zero without a tolerance.
            pub const fn violation(&self) -> #library::Rational {
                #violation
            }

            /// Always true: the compiler accepts nothing less.
            pub const fn is_optimal(&self) -> ::core::primitive::bool {
                true
            }

            /// The proof, for `Model::verify`.
            pub fn certificate(&self) -> &'static #library::Certificate {
                static PROOF: ::std::sync::OnceLock<#library::Certificate> =
                    ::std::sync::OnceLock::new();
                PROOF.get_or_init(|| self.#hidden.certificate())
            }
        }

        impl ::core::fmt::Display for Solution {
            fn fmt(&self, __lp_formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(self.#hidden, __lp_formatter)
            }
        }

        impl ::core::fmt::Debug for Solution {
            fn fmt(&self, __lp_formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(self.#hidden, __lp_formatter)
            }
        }
    }
}
