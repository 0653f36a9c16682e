//! The macros answer every token stream with a model or an error, and never panic.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

use crate::{Time, translate};

const MODELS: [&str; 4] = [
    "maximize 3x + 5y; subject to a: x <= 4; 2y <= 12; 1 <= 3(x + 1/2 y) <= 18.5e0;",
    "var x[i in 0..3, j in i..=2 if i != j]: integer in -1..=j; var y, z: free;
     let t[i in 0..2] = sum([1, 2][i] * x[i, j] for j in i + 1..3) / 2;
     minimize t[0] + y - z; subject to: c[i in 0..2]: t[i] >= -i; y == z",
    "var s[(a, b) in &arcs, k in v.iter()] in ..=self.cap[a].max::<u8>(*b) as f64; var w: binary;
     maximise sum({p}(s[a, b, k] + 2w) for (a, b) in &arcs for k in v if f(|w| w > 0))",
    "let r = 1e30; let t = r * r * x; minimize t; subject to lo: r >= x; hi: x + {1} >= 2",
];

const WORDS: &str = "var let maximize minimize subject to sum for in if as integer binary free \
    x y r#in _ self max st 0 1 2x 3self 1e9999 1e99999 0x1F 2.5 1_u8 2é \"a\" 'c' b'x' \
    ; ; , : :: . .. ..= + - * ** / ^ % & | ! ? # = == <= >= < > != =< => 'a () [] {} (x) [i] {x}";

struct Dice(u64);

impl Dice {
    fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % count
    }
}

fn trees(text: &str) -> Vec<TokenTree> {
    text.parse::<TokenStream>().unwrap().into_iter().collect()
}

fn expand(trees: Vec<TokenTree>, time: Time) -> String {
    translate(self::trees("library").into_iter().chain(trees).collect(), time, false).to_string()
}

/// However broken the model is, an editor gets Rust.
fn assert_sketched(trees: Vec<TokenTree>) {
    let input: TokenStream = self::trees("library").into_iter().chain(trees).collect();
    let sketch = translate(input.clone(), Time::Run, true);
    assert!(syn::parse2::<syn::Expr>(sketch.clone()).is_ok(), "{input}\n{sketch}");
}

fn assert_answered(trees: Vec<TokenTree>) {
    assert_sketched(trees.clone());
    for (time, success) in [(Time::Run, "Problem"), (Time::Compile, "ConstReport")] {
        let code = expand(trees.clone(), time);
        let input = || trees.iter().cloned().collect::<TokenStream>();
        assert_ne!(code.contains(success), code.contains("compile_error"), "{}", input());
    }
}

fn mutate(trees: &mut Vec<TokenTree>, words: &[Vec<TokenTree>], dice: &mut Dice) {
    let at = dice.below(trees.len() + 1);
    let end = (at + dice.below(4)).min(trees.len());
    let word = words[dice.below(words.len())].clone();
    let replacement = match (trees.get(at), dice.below(6)) {
        (Some(TokenTree::Group(group)), 1..) => {
            let mut inner = group.stream().into_iter().collect();
            mutate(&mut inner, words, dice);
            trees[at] = Group::new(group.delimiter(), inner.into_iter().collect()).into();
            return;
        }
        (_, 0) => Vec::new(),
        (_, 1) => [&trees[at..end], &trees[at..end]].concat(),
        (_, 2) => {
            use Delimiter::{Brace, Bracket, None, Parenthesis};
            let delimiter = [Parenthesis, Bracket, Brace, None][dice.below(4)];
            vec![Group::new(delimiter, trees[at..end].iter().cloned().collect()).into()]
        }
        _ => word,
    };
    trees.splice(at..end, replacement);
}

/// `LP_MACRO_ROUNDS` asks for a longer run.
fn rounds() -> usize {
    std::env::var("LP_MACRO_ROUNDS").map_or(2_000, |rounds| rounds.parse().unwrap())
}

#[test]
fn the_models_to_mutate_are_sound() {
    for model in MODELS {
        assert!(!expand(trees(model), Time::Run).contains("compile_error"), "{model}");
    }
}

#[test]
fn mutated_models_are_answered() {
    let words: Vec<_> = WORDS.split_whitespace().map(trees).collect();
    let mut dice = Dice(1);
    for round in 0..rounds() {
        let mut model = trees(MODELS[round % MODELS.len()]);
        (0..=dice.below(4)).for_each(|_| mutate(&mut model, &words, &mut dice));
        assert_answered(model);
    }
}

#[test]
fn random_tokens_are_answered() {
    let words: Vec<_> = WORDS.split_whitespace().map(trees).collect();
    let mut dice = Dice(2);
    for _ in 0..rounds() {
        let mut model: Vec<_> =
            (0..dice.below(12)).flat_map(|_| words[dice.below(words.len())].clone()).collect();
        (0..dice.below(6)).for_each(|_| mutate(&mut model, &words, &mut dice));
        assert_answered(model);
    }
}

#[test]
fn length_is_free_and_depth_is_limited() {
    let code = |text: String| expand(trees(&text), Time::Run);
    for long in ["x + ".repeat(20_000), "- ".repeat(20_000), "{a} * ".repeat(5_000)] {
        assert!(code(format!("maximize {long} x")).contains("Problem"));
    }
    let nested = |depth| format!("maximize {}x{}", "2(1 + ".repeat(depth), ")".repeat(depth));
    assert!(code(nested(64)).contains("Problem"));
    assert!(code(nested(65)).contains("more than 64 deep"));
    assert!(code(nested(500)).contains("more than 64 deep"));
    let loops = format!("maximize sum(x {})", "for i in 0..1 ".repeat(5_000));
    assert!(code(loops).contains("more than 64 deep"));
    let squares: String = (0..40).map(|i| format!("let a{} = a{i} * a{i};", i + 1)).collect();
    assert!(code(format!("let a0 = 1e9; {squares}")).contains("too long"));
}

const NEWER_MODELS: [&str; 4] = [
    "var x[i in 0..3, j in 0..2] in 0..=4; maximize sum(x[0, _]) + min(x[_, 1], 2) + (1 < 2) * max(x);
     for i in 0..3 { let (a, b) = (i, 2); match a { 0 | 1 if b > 0 => { c: x[i, 0] <= b; } k => d[j in 0..2]:
     x[k, j] <= match j { 0 => x[0, 0], 1 => { 2 } _ => unreachable!() } } }",
    "var x[t in months], y in 0..=9; var b[t in months]: binary; tolerance 1e-9;
     minimize cost: sum(piecewise(x[t], &tariff) for t in months) + sum(b); then maximize min(y, 2, abs(y - 1));
     subject to for t in months { if t > 0 { !b[t] => x[t - 1] == 0 || y <= x[t] <= 2y; } else { b[t] => !b[0] } }
     [t in 0..2]: (if t == 0 { 1 } else { x[t] }) >= -n as u8",
    "extend &mut self.model named name; use a, b = h.x; var z;
     maximize sum(p * v for (p, v) in a.iter()) + sum(b) + z; a[0] => b[i, j - 1] <= <P<u8, u8>>::N * z",
    "var x[i in 0..3] in 0..=4; var b: binary; minimize max(piecewise(x[i], [(0, 1), (4, i)]) for i in 0..3);
     for i in 0..3 { b && !b => x[i] >= 1 || (x[0] <= 1 && x[1] <= if i > 1 { 2 }); }",
];

#[test]
fn mutated_models_with_logic_and_parts_are_answered() {
    let newer = "extend named use tolerance then abs min max piecewise else match const || && => |x| (b) {x;}";
    let words: Vec<_> =
        WORDS.split_whitespace().chain(newer.split_whitespace()).map(trees).collect();
    let mut dice = Dice(3);
    for model in NEWER_MODELS {
        assert!(!expand(trees(model), Time::Run).contains("compile_error"), "{model}");
        for _ in 0..rounds() / 4 {
            let mut model = trees(model);
            (0..=dice.below(4)).for_each(|_| mutate(&mut model, &words, &mut dice));
            let input = model.iter().cloned().collect::<TokenStream>();
            assert_sketched(model.clone());
            let code = expand(model.clone(), Time::Run);
            assert_ne!(code.contains("Handles"), code.contains("compile_error"), "{input}");
            let code = expand(model, Time::Compile);
            assert_ne!(code.contains("ConstReport"), code.contains("compile_error"), "{input}");
        }
    }
}

/// Hygiene does not hide a constant of the user's, which would turn a binding into a pattern.
#[test]
fn every_binding_of_an_expansion_has_the_macros_prefix() {
    struct Bindings(Vec<String>);
    impl syn::visit::Visit<'_> for Bindings {
        fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
            self.0.push(pattern.ident.to_string());
        }
    }
    const PART: &str = "extend m named n; use u; var b: binary; tolerance 1e-9;
        minimize c: abs(u[i - 1]) + u.p * u.q + max(k for k in v) * -n as f64 * b;
        b => u.r >= 1 || !b; for (i, j) in v { 0 <= d[(i, j)] * (b + 1) <= 1; }";
    let runs = MODELS.into_iter().chain([PART]).map(|model| (model, Time::Run));
    for (model, time) in runs.chain([(MODELS[0], Time::Compile)]) {
        let (code, mut bindings) = (expand(trees(model), time), Bindings(Vec::new()));
        assert!(!code.contains("compile_error"), "{code}");
        syn::visit::visit_expr(&mut bindings, &syn::parse_str(&code).unwrap());
        assert!(!bindings.0.is_empty());
        let words: Vec<_> = model.split(|it: char| !it.is_alphanumeric()).collect();
        bindings.0.retain(|name| !name.starts_with("__lp_") && !words.contains(&name.as_str()));
        assert_eq!(bindings.0, [""; 0], "{model}");
    }
}
