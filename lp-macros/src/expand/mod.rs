//! From the linear form to calls on the run-time support.
//!
//! Generated code names the library only through the path it was given, keeps its locals hygienic,
//! and declares its structs where none of the user's code can see them.

mod loops;
mod number;
mod terms;
mod typed;

use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use crate::ast::Comparator;
use crate::linear::{Action, Domain, Linear, Model, Role, Step, SymbolId};
pub use number::rational;
pub use typed::{field, hidden_field};

/// How generated code reaches the library, whatever the user has called it.
pub struct Paths {
    pub library: TokenStream,
    pub private: TokenStream,
}

impl Paths {
    pub fn new(library: Option<TokenTree>) -> Self {
        let library = library.into_token_stream();
        Self { private: quote!(#library::__private), library }
    }
}

/// A local variable that the user's code cannot see. The prefix keeps clear of the user's
/// constants, which hygiene does not hide.
fn local(name: &str) -> Ident {
    Ident::new(&format!("__lp_{name}"), Span::mixed_site())
}

/// The local with a family's keys, or with a single `let`'s index.
fn local_of(symbol: SymbolId) -> Ident {
    local(&symbol.to_string())
}

struct Expander<'a> {
    model: &'a Model,
    private: &'a TokenStream,
    builder: Ident,
    /// For each symbol that a step creates, its number among the single variables before it.
    numbers: Vec<Option<usize>>,
}

/// Statements that build the model, and then an expression for the problem.
pub fn problem(model: &Model, paths: &Paths) -> TokenStream {
    let mut code = building(model, paths);
    code.extend(typed::problem(model, paths, &local("builder")));
    code
}

/// Statements that build the model.
pub fn building(model: &Model, paths: &Paths) -> TokenStream {
    let mut numbers = vec![None; model.symbols.len()];
    let mut singles = 0;
    for (id, symbol) in model.created() {
        numbers[id] = Some(singles);
        singles += usize::from(symbol.role == Role::Variable && !symbol.is_family);
    }
    let expander = Expander { model, private: &paths.private, builder: local("builder"), numbers };
    let (private, builder) = (expander.private, &expander.builder);
    let (columns, rows, terms) = capacities(model);
    let (number, require_key) = (local("number"), local("require_key"));
    let mut code = quote! {
        use #private::{Source as _, number as #number, key_or_position as #require_key};
        let mut #builder = #private::Builder::new(#columns, #rows, #terms);
    };
    let mut steps = model.steps.iter().peekable();
    while steps.peek().is_some() {
        let mut table = Vec::new();
        while let Some(row) = steps.peek().and_then(|step| expander.literal_row(step)) {
            table.push(row);
            steps.next();
        }
        if !table.is_empty() {
            let private = expander.private;
            code.extend(quote!({
                use #private::{Comparator::*, LiteralRow as Row};
                #builder.literal_rows(const { &[#(#table),*] });
            }));
        }
        code.extend(steps.next().map(|step| expander.step(step)));
    }
    code
}

/// Room for the columns, rows and terms: exact without loops, and otherwise a small model's worth.
fn capacities(model: &Model) -> (usize, usize, usize) {
    const MEMBERS: usize = 10;
    let count = |role| {
        let symbols = model.created().filter(move |(_, symbol)| symbol.role == role);
        symbols.map(|(_, symbol)| if symbol.is_family { MEMBERS } else { 1 }).sum()
    };
    let terms = model.steps.iter().map(|step| match &step.action {
        Action::Compare(row, _) | Action::Confine { middle: row, .. } => row.parts.len(),
        _ => 0,
    });
    let has_families = model.symbols.iter().any(|symbol| symbol.is_family);
    let spare = if has_families { 3 * MEMBERS } else { 0 };
    let columns: usize = count(Role::Variable);
    (columns, count(Role::Constraint), terms.sum::<usize>().max(columns).max(spare))
}

impl Expander<'_> {
    fn step(&self, step: &Step) -> TokenStream {
        let (private, builder) = (self.private, &self.builder);
        let family = step.symbols.first().copied().filter(|&id| self.model.symbols[id].is_family);
        let work = match (&step.action, family) {
            (Action::Declare(domain), Some(_)) => {
                let domain = self.domain(domain);
                quote!(#builder.column(&#domain);)
            }
            (Action::Declare(domain), None) => {
                let (count, domain) = (step.symbols.len(), self.domain(domain));
                quote!(#builder.singles(#count, &#domain);)
            }
            (Action::Define(value), _) => {
                let terms = self.gather(value);
                let binding =
                    step.symbols.first().filter(|_| family.is_none()).map(|&id| local_of(id));
                let binding = binding.iter();
                quote!(#terms #(let #binding =)* #builder.finish_let();)
            }
            (Action::Optimize { maximize, objective }, _) => {
                let terms = self.gather(objective);
                quote!(#terms #builder.finish_objective(#maximize);)
            }
            (Action::Compare(difference, comparator), _) => {
                let (terms, comparator) = (self.gather(difference), variant(*comparator));
                quote!(#terms #builder.finish_row(#private::Comparator::#comparator);)
            }
            (Action::Confine { lower, middle, upper, is_descending }, _) => {
                let (held, terms) = (local("held"), self.gather(middle));
                let (lower, upper) = (self.value(lower), self.value(upper));
                let (first, ends) = match is_descending {
                    false => (lower, quote!(#held, #upper)),
                    true => (upper, quote!(#lower, #held)),
                };
                quote!({ let #held = #first; #terms #builder.finish_between(#ends); })
            }
        };
        let Some(id) = family else { return work };
        let (keys, name) = (local_of(id), &self.model.symbols[id].name);
        let start = match self.model.symbols[id].role {
            Role::Variable => quote!(next_column),
            Role::Let => quote!(next_let),
            Role::Constraint => quote!(next_row),
        };
        let loops = self.family_loops(&step.clauses, &keys, &work);
        quote! {
            let mut #keys = #private::KeyList::new(#name, #builder.#start());
            #loops
            let #keys = #builder.finish_family(#keys);
        }
    }

    fn domain(&self, Domain { is_integer, range }: &Domain) -> TokenStream {
        let private = self.private;
        let Some((lower, upper)) = range else {
            return quote!(#private::Domain::by_default(#is_integer));
        };
        let end = |end: &Option<Linear>, negative: bool| match end {
            Some(end) => self.value(end),
            None => quote!(#private::infinity(#negative)),
        };
        let (lower, upper) = (end(lower, true), end(upper, false));
        quote!(#private::Domain::between(#is_integer, #lower, #upper))
    }

    /// A row of a static table, for a constraint that has nothing but short literals in it.
    fn literal_row(&self, step: &Step) -> Option<TokenStream> {
        let Action::Compare(difference, comparator) = &step.action else { return None };
        if !step.clauses.is_empty() {
            return None;
        }
        let (numerator, denominator) = number::words(&-&difference.literal)?;
        let mut table = Vec::new();
        for (weight, part) in &difference.parts {
            table.extend(self.literal_term(weight, part)?);
        }
        let (table, comparator) = (number::table(&table), variant(*comparator));
        let side = [numerator, denominator].map(Literal::i64_suffixed);
        Some(quote!(Row(&#table, #comparator, #(#side),*)))
    }
}

fn variant(comparator: Comparator) -> TokenStream {
    match comparator {
        Comparator::AtMost => quote!(AtMost),
        Comparator::AtLeast => quote!(AtLeast),
        Comparator::Equal => quote!(Equal),
    }
}
