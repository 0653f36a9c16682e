//! The statements of a model as calls on a builder.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::claims::variant;
use super::context::{Expander, Paths, call, hygienic, local, local_of, reference_to};
use super::{number, typed};
use crate::ast::{Extend, Operator, Used};
use crate::linear::{Action, Claim, Domain, Linear, Model, Role, Step};
use crate::token::{self, Extent};

/// Statements that build the model, and then an expression for the problem, or for a part's handles.
pub fn problem(model: &Model, paths: &Paths) -> TokenStream {
    let mut code = building(model, paths);
    code.extend(match &model.extend {
        None => typed::problem(model, paths, &local("builder")),
        Some(extend) => typed::part(model, paths, &local("extension"), extend.extent.start),
    });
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
    let (builder, mut code) = (&expander.builder, expander.opening());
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
    let (mut columns, mut rows, mut terms, mut spare) = (0, 0, 0, 0);
    for (_, symbol) in model.created() {
        let members = if symbol.is_family { MEMBERS } else { 1 };
        match symbol.role {
            Role::Variable => columns += members,
            Role::Constraint => rows += members,
            Role::Let | Role::Block | Role::Label => {}
        }
        if symbol.is_family {
            spare = 3 * MEMBERS;
        }
    }
    for step in &model.steps {
        if let Action::Require(Claim::Compare(row, _) | Claim::Ranged { sides: [_, row, _], .. }) =
            &step.action
        {
            terms += row.parts.len();
        }
    }
    (columns, rows, terms.max(columns).max(spare))
}

impl Expander<'_> {
    /// The imports, the names in `use`, and the builder.
    fn opening(&self) -> TokenStream {
        const IMPORTED: [&str; 7] =
            ["add_all", "add_handle", "coefficient", "extend", "number", "points", "product"];
        let (private, builder) = (self.private, &self.builder);
        let (functions, locals) =
            (IMPORTED.map(|name| format_ident!("{name}")), IMPORTED.map(local));
        let mut code = quote!(use #private::{Source as _, #(#functions as #locals),*};);
        // These come before the model is borrowed, as they may be read from it.
        for Used { name, value } in &self.model.uses {
            let (span, name) = (hygienic(name.extent()).start, &name.tree);
            code.extend(match value.as_deref().map(reference_to) {
                Some(value) => quote_spanned!(span=> let #name = #value; let _ = &#name;),
                None => quote_spanned!(span=> let _ = &#name;),
            });
        }
        let Some(Extend { model, name, .. }) = &self.model.extend else {
            let (columns, rows, terms) = capacities(self.model);
            code.extend(
                quote!(let mut #builder = #private::Builder::new(#columns, #rows, #terms);),
            );
            return code;
        };
        let (extension, part) = (local("extension"), local("part"));
        let name = name.as_deref().map_or(quote!(&""), reference_to);
        let target = token::stream(model);
        let opened = call("extend", &quote!(#part, #target), Extent::of(model));
        code.extend(quote! {
            let #part = ::std::string::ToString::to_string(#name);
            let mut #extension = #opened;
            let mut #builder = &mut #extension.builder;
        });
        code
    }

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
            (Action::Tolerance(size), _) => {
                let size = self.value(size);
                quote!(#builder.tolerance(#size);)
            }
            (Action::Optimize { maximize, rank, name, objective }, _) => {
                let mut terms = self.gather(objective);
                // In a part, a name stands for the part's own share of the objective.
                let name = name.filter(|_| self.model.extend.is_none());
                terms.extend(
                    name.map(local_of).map(|name| quote!(#builder.name_objective(#name, #rank);)),
                );
                match *rank == 0 && self.model.extend.is_none() {
                    true => quote!(#terms #builder.finish_objective(#maximize);),
                    false => quote!(#terms #builder.finish_ranked_objective(#rank, #maximize);),
                }
            }
            (Action::Require(claim), _) => self.require(claim),
            (Action::Block(item), _) => {
                let constraints = self.block(item);
                let labels = step.symbols[1..].iter().map(|&id| &self.model.symbols[id].name);
                quote!(#builder.open_block(); #(#builder.add_label(#labels);)* #constraints)
            }
        };
        let Some(id) = family else { return work };
        let (keys, name) = (local_of(id), &self.model.symbols[id].name);
        let start = match self.model.symbols[id].role {
            Role::Variable => quote!(next_column),
            Role::Let => quote!(next_let),
            Role::Constraint | Role::Block | Role::Label => quote!(next_row),
        };
        let loops = self.family_loops(&step.clauses, id, &work);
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
        let Action::Require(Claim::Compare(
            difference,
            Operator { comparator, is_strict: false, .. },
        )) = &step.action
        else {
            return None;
        };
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
