//! Rust code as a term: that it holds no name of the model, and whether it may yield a handle.

use proc_macro2::Delimiter;

use super::state::Checker;
use crate::linear::{Linear, Part, Role, RustValue};
use crate::rust::{self, Mention, Setting};
use crate::token::{self, Extent, Kind, NESTING_LIMIT, Token};

/// The longest tuple that the run-time support can fit to a map's keys.
const MOST_KEY_PARTS: usize = 6;

impl Checker<'_> {
    pub(super) fn rust_value(&mut self, chain: &[Token]) -> Linear {
        let is_used = self.starts_with_used(chain);
        let Some(mut value) = self.checked_value(chain, is_used) else {
            return Linear::incomplete();
        };
        if !is_used && !self.draws_on_use(chain) {
            value.guarded_indices.clear();
            return Part::Rust(value).into();
        }
        // A struct or a function may hold numbers beside its handles.
        let may_be_number = chain
            .iter()
            .any(|token| token.is('.') || token.inside(Delimiter::Parenthesis).is_some());
        if is_used && !may_be_number { Part::Handle(value) } else { Part::Undecided(value) }.into()
    }

    pub(super) fn negated_cast(&mut self, chain: &[Token]) -> Linear {
        let mut linear = self.chain(chain);
        match &mut linear.parts[..] {
            [(_, Part::Rust(value))] => value.is_negated = true,
            _ => linear.scale(&(-1).into()),
        }
        linear
    }

    /// The sum of a collection, if it comes from a name in `use`.
    pub(super) fn sum_of_handles(&mut self, code: &[Token]) -> Option<Linear> {
        if code.is_empty() || rust::operand_length(code) < code.len() || !self.draws_on_use(code) {
            return None;
        }
        Some(
            self.checked_value(code, false)
                .map_or_else(Linear::incomplete, |value| Part::Handles(value).into()),
        )
    }

    fn starts_with_used(&self, chain: &[Token]) -> bool {
        let head = chain.iter().position(|token| !token.is('*') && !token.is('&')).unwrap_or(0);
        let is_path = token::starts_with(&chain[head + 1..], "::");
        // A cast makes a number.
        !is_path
            && chain[head].name().is_some_and(|name| self.is_used(name))
            && !chain.iter().any(|token| token.is_word("as"))
    }

    /// Whether code reads a name in `use`, or an index that runs over one.
    pub(super) fn draws_on_use(&self, code: &[Token]) -> bool {
        let is_source = |name: &str| {
            self.is_used(name) || self.index(name).is_some_and(|index| index.may_be_handle)
        };
        !self.model.uses.is_empty() && !wanted_mentions(code, Setting::Term, &is_source).is_empty()
    }

    pub(super) fn checked_value(&mut self, chain: &[Token], is_handle: bool) -> Option<RustValue> {
        if !self.is_pure_term(chain) {
            return None;
        }
        let mut tokens = chain.to_vec();
        // A prefix, a cast or a condition would bind differently once the chain is rewritten.
        let is_postfix = !"*&!".chars().any(|symbol| chain[0].is(symbol))
            && !["if", "match"].iter().any(|word| chain[0].is_word(word));
        let end = chain.iter().position(|token| token.is_word("as")).unwrap_or(chain.len());
        let (mut loose_indices, mut guarded_indices) = (Vec::new(), Vec::new());
        for at in 1..end {
            // What a call or a slice yields may be a temporary, which cannot leave a guard.
            let brackets = chain[at].inside(Delimiter::Bracket);
            if chain[at].is('?')
                || chain[at].inside(Delimiter::Parenthesis).is_some()
                || brackets.and_then(rust::split_at_dots).is_some()
            {
                guarded_indices.clear();
                continue;
            }
            // After an operator or a keyword, brackets hold an array or the arguments of a macro.
            let is_index = match &chain[at - 1].kind {
                Kind::Punct(symbol, _) => *symbol == '?',
                _ => !chain[at - 1].is_word("if") && !chain[at - 1].is_word("match"),
            };
            let Some(inner) = brackets.filter(|_| is_index) else {
                continue;
            };
            let parts = rust::split_commas(inner);
            if parts.len() > 1 && (is_handle || self.is_handle_index(&chain[0])) {
                // A family of handles is indexed as one of the model is.
                tokens[at] = Token::grouped(
                    Delimiter::Bracket,
                    &[Token::grouped(Delimiter::Parenthesis, inner)],
                );
            } else if parts.len() > 1 {
                self.error(Extent::of(&chain[..=at]), comma_complaint(&chain[..at], inner, parts));
                return None;
            }
            let inner = tokens[at].inside(Delimiter::Bracket).unwrap_or_default();
            if is_postfix && self.is_loose(inner) && loose_indices.len() < NESTING_LIMIT {
                loose_indices.push(at);
            }
            if is_postfix && end == chain.len() && guarded_indices.len() < NESTING_LIMIT {
                guarded_indices.push(at);
            }
        }
        Some(RustValue { tokens, loose_indices, guarded_indices, is_negated: false })
    }

    fn is_handle_index(&self, token: &Token) -> bool {
        token.name().and_then(|name| self.index(name)).is_some_and(|index| index.may_be_handle)
    }

    /// Whether an index may need a `*` or `&`, and has a type that does not depend on what it indexes.
    fn is_loose(&self, index: &[Token]) -> bool {
        const INFERRED: [&str; 7] =
            ["collect", "default", "into", "parse", "product", "sum", "try_into"];
        let is_index = |code: &[Token]| matches!(code, [only] if only.name().is_some_and(|name| self.is_index(name)));
        match rust::tuple_parts(index) {
            None => is_index(index),
            Some(parts) if parts.len() > MOST_KEY_PARTS => false,
            // With its `&`, the tuple is right as it stands unless an index in it is a reference.
            Some(parts) if token::unwrapped(index)[0].is('&') => {
                parts.iter().any(|part| is_index(part))
                    && parts
                        .iter()
                        .all(|part| is_index(part) || matches!(part, [only] if only.is_literal()))
            }
            Some(parts) => !parts
                .concat()
                .iter()
                .any(|token| token.word().is_some_and(|word| INFERRED.contains(&word))),
        }
    }

    pub(super) fn braced(&mut self, braces: &Token) -> Linear {
        let code = braces.inside(Delimiter::Brace).unwrap_or_default();
        if code.is_empty() {
            self.error(braces.extent(), "expected a Rust value inside these braces");
            return Linear::incomplete();
        }
        if let Some(mention) = self.first_model_name(code, Setting::Braces) {
            self.report_in_rust(&mention, code, "a Rust call or index");
            return Linear::incomplete();
        }
        // A block would move its value, so only statements keep their braces.
        let tokens = if code.iter().any(|token| token.is(';')) {
            vec![braces.clone()]
        } else {
            code.to_vec()
        };
        Part::Rust(RustValue {
            tokens,
            loose_indices: Vec::new(),
            guarded_indices: Vec::new(),
            is_negated: false,
        })
        .into()
    }

    /// Reports a name of the model inside code that runs before the model is solved.
    pub(super) fn is_pure_rust(&mut self, code: &[Token], place: &str) -> bool {
        let Some(mention) = self.first_model_name(code, Setting::Clause) else { return true };
        self.report_in_rust(&mention, code, place);
        false
    }

    /// As [`Self::is_pure_rust`], for code that stands as a term.
    pub(super) fn is_pure_term(&mut self, chain: &[Token]) -> bool {
        let Some(mention) = self.first_model_name(chain, Setting::Term) else { return true };
        if let Some(advice) = function_advice(chain) {
            self.error(Extent::of(chain), advice);
            self.excuse(chain);
        } else if chain[0].is('!') {
            let binary = token::quoted(&chain[1..]);
            self.error(
                Extent::of(chain),
                format!(
                    "`!` belongs in logic; as a number, the opposite of a binary is `(1 - {binary})`"
                ),
            );
            self.excuse(chain);
        } else if chain[0].is_word("match") {
            let message = "a `match` with a name of the model in it is a term, so no attribute \
                           stands in it, and no field, call or cast after it";
            self.error(chain[0].extent(), message);
            self.excuse(chain);
        } else {
            self.report_in_rust(&mention, chain, "a Rust call or index");
        }
        false
    }

    fn is_model_name(&self, name: &str) -> bool {
        (self.value_symbol(name).is_some() || self.bare_names.contains(name))
            && !self.is_index(name)
    }

    pub(super) fn first_model_name(&self, code: &[Token], setting: Setting) -> Option<Mention> {
        wanted_mentions(code, setting, &|name| self.is_model_name(name))
            .into_iter()
            .find(|mention| !mention.is_called)
    }

    pub(super) fn holds_model_name(&self, code: &[Token]) -> bool {
        if self.first_model_name(code, Setting::Term).is_some() {
            return true;
        }
        if let Some(rust::Match { subject, arms, .. }) = rust::match_arms(code) {
            let binds = |arm: &rust::Arm| {
                let names = rust::pattern_names(rust::split_guard(arm.head).0);
                names.iter().any(|name| !name.to_string().starts_with(char::is_uppercase))
            };
            return arms.iter().any(|arm| self.draws_on_use(arm.body()))
                || (arms.iter().any(binds) && self.draws_on_use(subject));
        }
        // A condition may read a used value as data, unless it hands that on by `let`.
        let Some(chain) = code[0].is_word("if").then(|| rust::if_chain(code)).flatten() else {
            return self.draws_on_use(code);
        };
        let draws =
            |block: &Token| self.draws_on_use(block.inside(Delimiter::Brace).unwrap_or_default());
        let binds = |condition: &[Token]| {
            condition.iter().any(|token| token.is_word("let")) && self.draws_on_use(condition)
        };
        chain.otherwise.is_some_and(draws)
            || chain.arms.iter().any(|(condition, block)| binds(condition) || draws(block))
    }

    fn is_let(&self, name: &str) -> bool {
        self.value_symbol(name).is_some_and(|id| self.model.symbols[id].role == Role::Let)
    }

    fn report_in_rust(
        &mut self,
        Mention { name, span, .. }: &Mention,
        code: &[Token],
        place: &str,
    ) {
        let message = if self.is_let(name) {
            format!(
                "`{name}` is a `let` of the model, so it cannot be used in {place}; if it is \
                 only data, compute it in Rust before the macro"
            )
        } else {
            format!(
                "variable `{name}` cannot be used in {place}: it has no value until the model is \
                 solved\nuse it only with `+`, `-`, `*`, `/` and the model's functions, or write \
                 `{{{name}}}` for a Rust value of that name"
            )
        };
        self.error((*span).into(), message);
        self.excuse(code);
    }

    pub(super) fn report_in_condition(
        &mut self,
        mention: &Mention,
        condition: &[Token],
        keyword: &str,
    ) {
        let name = &mention.name;
        if self.is_let(name) {
            return self.report_in_rust(mention, condition, "a condition");
        }
        let message = format!(
            "variable `{name}` cannot be used in {keyword}, which is decided before the model is \
             solved\nfor a condition on variables, write `condition => constraint`, as in `b => x <= 5`; \
             as a term, write `b * x` for a binary `b`"
        );
        self.error(mention.span.into(), message);
        self.excuse(condition);
    }
}

/// Most code holds no wanted word at all, which spares parsing it.
fn wanted_mentions(
    code: &[Token],
    setting: Setting,
    is_wanted: &dyn Fn(&str) -> bool,
) -> Vec<Mention> {
    let mut has_word = false;
    token::each_name(code, &mut |name, _| has_word = has_word || is_wanted(name));
    let mut mentions = if has_word { rust::mentions(code, setting) } else { Vec::new() };
    mentions.retain(|mention| is_wanted(&mention.name));
    mentions
}

/// What to write instead, if a chain with a variable in it is the call of a well-known function.
pub(super) fn function_advice(chain: &[Token]) -> Option<String> {
    const CURVES: [&str; 13] = [
        "sqrt", "cbrt", "pow", "powi", "powf", "exp", "ln", "log", "log2", "log10", "sin", "cos",
        "tan",
    ];
    let [.., name, _] = chain else { return None };
    let name =
        name.word().filter(|_| chain[chain.len() - 1].inside(Delimiter::Parenthesis).is_some())?;
    if CURVES.contains(&name) {
        return Some(format!(
            "`{name}` of a variable is not linear; approximate it with `piecewise(x, points)`\n\
             the functions of a model are `abs`, `min`, `max`, `piecewise` and `extrapolate`"
        ));
    }
    Some(format!(
        "Rust's `{name}` cannot be applied to a variable; write `{}`",
        as_model_call(chain)?
    ))
}

/// Rust's `abs`, `min`, `max` or `clamp` in the model's words.
fn as_model_call(chain: &[Token]) -> Option<String> {
    let [before @ .., name, arguments] = chain else { return None };
    let (name, arguments) = (name.word()?, arguments.inside(Delimiter::Parenthesis)?);
    let text = |code: &[Token]| as_model_call(code).unwrap_or_else(|| token::quoted(code));
    let mut all = Vec::new();
    match before {
        [group, dot] if dot.is('.') && group.inside(Delimiter::Parenthesis).is_some() => {
            all.push(text(group.inside(Delimiter::Parenthesis)?));
        }
        [receiver @ .., dot] if dot.is('.') && receiver.len() < NESTING_LIMIT => {
            all.push(text(receiver))
        }
        _ => {}
    }
    all.extend(rust::split_commas(arguments).into_iter().map(text));
    match (name, &all[..]) {
        ("abs" | "min" | "max", _) => Some(format!("{name}({})", all.join(", "))),
        ("clamp", [value, least, most]) => Some(format!("min(max({value}, {least}), {most})")),
        _ => None,
    }
}

/// For data that is indexed as only a family can be, as in `cost[i, j]`.
fn comma_complaint(data: &[Token], inner: &[Token], parts: Vec<&[Token]>) -> String {
    let (data, tuple) = (token::quoted(data), token::quoted(inner));
    let nested: Vec<_> = parts.into_iter().map(token::quoted).collect();
    format!(
        "`{data}` is not declared with `var`, `let` or `use`, so it is indexed as in Rust: write \
         `{data}[{}]`, or `{data}[({tuple})]` for a map",
        nested.join("][")
    )
}
