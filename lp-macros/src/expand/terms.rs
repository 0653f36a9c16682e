//! Linear forms as code: statements that hand terms to the builder, or an expression for a number.

use lp_core::Rational;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::context::{Expander, call, local};
use super::loops::branching;
use super::number;
use crate::ast::{Call, Function, Points};
use crate::linear::{Linear, Part, Reference, Role, RustValue};
use crate::token::{self, Extent};

impl Expander<'_> {
    /// Statements that add an expression to what the builder is gathering.
    pub(super) fn gather(&self, linear: &Linear) -> TokenStream {
        self.gather_times(linear, &Rational::ONE, None)
    }

    /// `scale` is a local that holds a further factor, so that it is evaluated only once.
    fn gather_times(
        &self,
        linear: &Linear,
        times: &Rational,
        scale: Option<&Ident>,
    ) -> TokenStream {
        let builder = &self.builder;
        let mut code = TokenStream::new();
        let mut table = Vec::new();
        let flush = |table: &mut Vec<i64>, code: &mut TokenStream| {
            if !table.is_empty() {
                let numbers = number::table(&std::mem::take(table));
                code.extend(quote!(#builder.literal_terms(&#numbers);));
            }
        };
        for (weight, part) in &linear.parts {
            let weight = weight * times;
            match self.literal_term(&weight, part).filter(|_| scale.is_none()) {
                Some(term) => table.extend(term),
                None => {
                    flush(&mut table, &mut code);
                    code.extend(self.gather_part(&weight, part, scale));
                }
            }
        }
        flush(&mut table, &mut code);
        if !linear.literal.is_zero() {
            let value = self.weighted(&(&linear.literal * times), scale, None);
            code.extend(quote!(#builder.constant(#value);));
        }
        code
    }

    /// The entries of a table that stand for a short literal times a single variable.
    pub(super) fn literal_term(&self, weight: &Rational, part: &Part) -> Option<[i64; 3]> {
        let Part::Unknown(Reference { symbol, key: None, .. }) = *part else { return None };
        let number =
            self.numbers[symbol].filter(|_| self.model.symbols[symbol].role == Role::Variable)?;
        let (numerator, denominator) = number::words(weight)?;
        Some([number as i64, numerator, denominator])
    }

    fn gather_part(&self, weight: &Rational, part: &Part, scale: Option<&Ident>) -> TokenStream {
        let builder = &self.builder;
        match part {
            Part::Unknown(reference) => self.term(reference, &self.weighted(weight, scale, None)),
            Part::Scaled { factors, body } if body.may_have_variables() => {
                let factor = Some(self.product(factors));
                if let ([(inner, Part::Unknown(reference))], true) =
                    (&body.parts[..], body.literal.is_zero())
                {
                    return self.term(reference, &self.weighted(&(weight * inner), scale, factor));
                }
                let (factor, scale) = (self.weighted(weight, scale, factor), local("scale"));
                let terms = self.gather_times(body, &Rational::ONE, Some(&scale));
                quote!({ let #scale = #factor; #terms #builder.check_factor(#scale); })
            }
            Part::Sum { clauses, body } if body.may_have_variables() => {
                self.sum_loops(clauses, &self.gather_times(body, weight, scale))
            }
            Part::Choice(choice) if part.may_have_variables() => {
                branching(choice, &|body| self.gather_times(body, weight, scale))
            }
            Part::Call(call) if part.may_have_variables() => {
                let (factor, kind) =
                    (self.weighted(weight, scale, None), self.function(&call.function));
                let arguments = self.arguments(call);
                quote!(#arguments #builder.close_call(#kind, #factor);)
            }
            Part::Truth(claim) => {
                let (factor, name, claim) =
                    (self.weighted(weight, scale, None), local("claim"), self.comparison(claim));
                quote!({ #builder.open_call(); let #name = #claim; #builder.close_truth(#name, #factor); })
            }
            Part::Switched(binary, body) => {
                let (factor, binary) = (
                    self.weighted(weight, scale, None),
                    self.term(binary, &number::scalar(&Rational::ONE, self.private)),
                );
                let body = self.argument(body);
                quote!(#builder.open_call(); #binary #builder.finish_argument(); #body #builder.close_product(#factor);)
            }
            Part::Members(members) if members.has_variables => {
                self.add_members(members, &self.weighted(weight, scale, None))
            }
            Part::Diverging(code) => {
                let code = token::stream(code);
                quote!(#code;)
            }
            Part::Handle(value) => {
                self.add_rust("add_handle", &self.handle(value), value, weight, scale)
            }
            Part::Handles(value) => {
                self.add_rust("add_all", &self.reference(value), value, weight, scale)
            }
            Part::Undecided(value) => {
                self.add_rust("add_handle", &self.handle(value), value, weight, scale)
            }
            Part::Product(factors) => {
                let (private, factor) = (self.private, self.weighted(weight, scale, None));
                let product = self.typed_product(factors);
                quote!(#private::add_handle(#factor, #product, &mut #builder);)
            }
            _ => {
                let value = self.weighted(weight, scale, Some(self.part_value(part)));
                quote!(#builder.constant(#value);)
            }
        }
    }

    /// Statements that open a call and hand it its arguments.
    pub(super) fn arguments(&self, call: &Call<Linear>) -> TokenStream {
        let (builder, arguments) =
            (&self.builder, call.arguments.iter().map(|argument| self.argument(argument)));
        let arguments = self.sum_loops(&call.clauses, &quote!(#(#arguments)*));
        quote!(#builder.open_call(); #arguments)
    }

    /// Statements that hand the open function an argument, or one for each member of a slice.
    fn argument(&self, argument: &Linear) -> TokenStream {
        let builder = &self.builder;
        let Some(members) = argument.as_spread() else {
            let terms = self.gather(argument);
            return quote!(#terms #builder.finish_argument(););
        };
        let term = self.member_term(members, &number::scalar(&Rational::ONE, self.private));
        self.each_member(members, &quote!(#term #builder.finish_argument();))
    }

    fn term(&self, reference: &Reference, coefficient: &TokenStream) -> TokenStream {
        let (builder, slot) = (&self.builder, self.slot(reference));
        match self.model.symbols[reference.symbol].role {
            Role::Variable => quote!(#builder.term(#slot, #coefficient);),
            _ => quote!(#builder.let_term(#slot, #coefficient);),
        }
    }

    /// A statement that hands a reference to a function that adds handles.
    fn add_rust(
        &self,
        function: &str,
        reference: &TokenStream,
        value: &RustValue,
        weight: &Rational,
        scale: Option<&Ident>,
    ) -> TokenStream {
        let (builder, factor) = (&self.builder, self.weighted(weight, scale, None));
        let call =
            call(function, &quote!(#factor, #reference, &mut #builder), Extent::of(&value.tokens));
        quote!(#call;)
    }

    /// An expression for the `FunctionKind`.
    fn function(&self, function: &Function<Linear>) -> TokenStream {
        let private = self.private;
        match function {
            Function::Abs => quote!(#private::FunctionKind::Abs),
            Function::Min => quote!(#private::FunctionKind::Min),
            Function::Max => quote!(#private::FunctionKind::Max),
            Function::Piecewise { points, goes_on: false } => self.piecewise(points),
            Function::Piecewise { points, goes_on: true } => {
                let piecewise = self.piecewise(points);
                quote!(#private::extrapolated(#piecewise))
            }
            Function::Global(_) => unreachable!("a global constraint is a claim, and no term"),
        }
    }

    fn piecewise(&self, points: &Points<Linear>) -> TokenStream {
        let private = self.private;
        match points {
            Points::Yielded(code) => call("points", &self.iterable(code), Extent::of(code)),
            Points::Written(points) => {
                let (xs, ys) = (
                    points.iter().map(|[x, _]| self.value(x)),
                    points.iter().map(|[_, y]| self.value(y)),
                );
                quote!(#private::FunctionKind::Piecewise(::std::vec![#((#xs, #ys)),*]))
            }
        }
    }

    /// `weight * scale * value`, leaving out what is 1.
    fn weighted(
        &self,
        weight: &Rational,
        scale: Option<&Ident>,
        value: Option<TokenStream>,
    ) -> TokenStream {
        let scale = scale.map(|scale| quote!(::core::clone::Clone::clone(&#scale)));
        let literal = || number::scalar(weight, self.private);
        match scale.into_iter().chain(value).reduce(|scale, value| quote!(#scale * #value)) {
            None => literal(),
            Some(rest) if *weight == 1 => rest,
            Some(rest) if *weight == -1 => quote!(-#rest),
            Some(rest) => {
                let literal = literal();
                quote!(#literal * #rest)
            }
        }
    }

    /// An expression for the number that a form without variables stands for.
    pub(super) fn value(&self, linear: &Linear) -> TokenStream {
        let mut terms = Vec::new();
        for (weight, part) in &linear.parts {
            terms.push(self.weighted(weight, None, Some(self.part_value(part))));
        }
        if terms.is_empty() || !linear.literal.is_zero() {
            terms.push(number::scalar(&linear.literal, self.private));
        }
        let first = terms.remove(0);
        accumulated(first, terms.into_iter().map(|term| quote!(+ #term)).collect())
    }

    pub(super) fn product(&self, factors: &[(bool, Linear)]) -> TokenStream {
        let operand = |factor: &Linear| {
            let value = self.value(factor);
            let is_bare = matches!(&factor.parts[..], [(weight, _)] if *weight == 1);
            if is_bare { value } else { quote!((#value)) }
        };
        let (first, rest) = match factors {
            [(false, first), rest @ ..] => (operand(first), rest),
            _ => (number::scalar(&Rational::ONE, self.private), factors),
        };
        let operations = rest.iter().map(|(divides, factor)| {
            let factor = operand(factor);
            if *divides { quote!(/ #factor) } else { quote!(* #factor) }
        });
        accumulated(first, operations.collect())
    }

    /// An expression that binds as tightly as a call does.
    pub(super) fn part_value(&self, part: &Part) -> TokenStream {
        let (private, builder) = (self.private, &self.builder);
        match part {
            Part::Rust(value) | Part::Handle(value) | Part::Handles(value) => self.number(value),
            Part::Undecided(value) => {
                call("coefficient", &self.handle(value), Extent::of(&value.tokens))
            }
            Part::Product(factors) => {
                let factors = factors.iter().map(|factor| self.value(factor));
                let product = factors
                    .map(|factor| quote!((#factor)))
                    .reduce(|left, right| quote!(#left * #right));
                quote!((#product))
            }
            Part::Members(members) => {
                let (total, value) = (local("total"), self.member_value());
                let sum = self.each_member(members, &quote!(#total = #total + #value;));
                quote!(({ let mut #total = #private::fraction(0, 1); #sum #total }))
            }
            Part::Diverging(code) => token::stream(code),
            Part::Choice(choice) => {
                let chosen = branching(choice, &|body| self.value(body));
                quote!((#chosen))
            }
            Part::Call(call) => self.value_of_call(call),
            // These hold variables, which has been reported where only a number can stand.
            Part::Truth(_) | Part::Switched(..) => number::scalar(&Rational::ONE, private),
            Part::Known(reference) | Part::Unknown(reference) => {
                let slot = self.slot(reference);
                quote!(#builder.let_value(#slot))
            }
            Part::Scaled { factors, body } => {
                let product = self.product(factors);
                let product = match body.as_literal() {
                    Some(weight) => self.weighted(weight, None, Some(product)),
                    None => {
                        let body = self.value(body);
                        quote!(#product * (#body))
                    }
                };
                quote!((#product))
            }
            Part::Sum { clauses, body } => {
                let (total, term) = (local("total"), self.value(body));
                let loops = self.sum_loops(clauses, &quote!(#total = #total + #term;));
                quote!(({ let mut #total = #private::fraction(0, 1); #loops #total }))
            }
        }
    }

    fn value_of_call(&self, Call { function, arguments, clauses }: &Call<Linear>) -> TokenStream {
        let (builder, list, kind) = (&self.builder, local("arguments"), self.function(function));
        let push = |value: TokenStream| quote!(#list.push(#value););
        let values = arguments.iter().map(|argument| match argument.as_spread() {
            Some(members) => self.each_member(members, &push(self.member_value())),
            None => push(self.value(argument)),
        });
        let loops = self.sum_loops(clauses, &quote!(#(#values)*));
        quote!(({ let mut #list = ::std::vec::Vec::new(); #loops #builder.value_of_call(#kind, #list) }))
    }
}

/// `first` with each operation applied, as statements, so that length does not become depth.
fn accumulated(first: TokenStream, operations: Vec<TokenStream>) -> TokenStream {
    if operations.is_empty() {
        return first;
    }
    let total = local("total");
    quote!(({ let mut #total = #first; #(#total = #total #operations;)* #total }))
}
