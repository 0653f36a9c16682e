//! The names that Rust code reads from outside itself, and the names that it binds.

use proc_macro2::{Ident, Span};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::visit::{self, Visit};
use syn::{Block, Expr, Lit, Macro, MacroDelimiter, Pat};

use crate::token::{self, Token};

pub struct Mention {
    /// Without any `r#`.
    pub name: String,
    pub span: Span,
    /// It is the function of a call, which no variable can be.
    pub is_called: bool,
}

/// Where code stands, which decides what its braces mean.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Setting {
    /// A term, where the branches of an `if` or a `match` could be taken for algebra.
    Term,
    /// An index, an iterable or a condition.
    Clause,
    /// The contents of braces.
    Braces,
}

struct Reader {
    setting: Setting,
    /// In braces a name means the Rust value, except among the arguments of a call or an index.
    is_shielded: bool,
    bound: Vec<Ident>,
    mentions: Vec<Mention>,
}

/// The names that code reads and does not bind, leaving out those that braces reserve for Rust.
/// Of code that is no Rust, it gives every word.
pub fn mentions(code: &[Token], setting: Setting) -> Vec<Mention> {
    let mut reader = Reader::new(setting);
    if let Ok(expression) = syn::parse2::<Expr>(token::stream(code)) {
        reader.visit_expr(&expression);
    } else if let Ok(statements) = Block::parse_within.parse2(token::stream(code)) {
        for statement in &statements {
            reader.visit_stmt(statement);
        }
    } else if !reader.is_shielded {
        token::each_name(code, &mut |name, span| {
            reader.mentions.push(Mention { name: name.to_owned(), span, is_called: false });
        });
    }
    reader.mentions
}

/// The names that a pattern binds.
pub fn pattern_names(pattern: &[Token]) -> Vec<Ident> {
    let mut reader = Reader::new(Setting::Clause);
    if let Ok(pattern) = Pat::parse_multi_with_leading_vert.parse2(token::stream(pattern)) {
        reader.visit_pat(&pattern);
    }
    reader.bound
}

/// The names that the `let`s of a condition bind.
pub fn condition_names(condition: &[Token]) -> Vec<Ident> {
    let mut reader = Reader::new(Setting::Clause);
    if let Ok(condition) = syn::parse2::<Expr>(token::stream(condition)) {
        reader.visit_expr(&condition);
    }
    reader.bound
}

impl Reader {
    fn new(setting: Setting) -> Self {
        let is_shielded = setting == Setting::Braces;
        Self { setting, is_shielded, bound: Vec::new(), mentions: Vec::new() }
    }

    fn scope(&mut self, is_shielded: bool, read: &mut dyn FnMut(&mut Self)) {
        let outer = (std::mem::replace(&mut self.is_shielded, is_shielded), self.bound.len());
        read(self);
        self.is_shielded = outer.0;
        self.bound.truncate(outer.1);
    }

    /// Reads what stands in braces that Rust's grammar demands.
    fn branch(&mut self, read: &mut dyn FnMut(&mut Self)) {
        self.scope(self.is_shielded || self.setting != Setting::Term, read);
    }

    fn branch_body(&mut self, body: &Expr) {
        match body {
            Expr::Block(body) => self.visit_block(&body.block),
            other => self.visit_expr(other),
        }
    }

    fn argument(&mut self, argument: &Expr) {
        self.scope(false, &mut |reader| reader.visit_expr(argument));
    }

    fn mention(&mut self, name: String, span: Span) {
        if !self.is_shielded && !self.bound.iter().any(|bound| bound.unraw() == name) {
            self.mentions.push(Mention { name, span, is_called: false });
        }
    }
}

impl Visit<'_> for Reader {
    fn visit_expr(&mut self, expression: &Expr) {
        match expression {
            Expr::Path(path) => {
                if let Some(name) = path.path.get_ident().filter(|_| path.qself.is_none()) {
                    self.mention(name.unraw().to_string(), name.span());
                }
            }
            Expr::Call(call) => {
                let earlier = self.mentions.len();
                self.visit_expr(&call.func);
                if let (Expr::Path(_), Some(callee)) = (&*call.func, self.mentions.get_mut(earlier))
                {
                    callee.is_called = true;
                }
                for argument in &call.args {
                    self.argument(argument);
                }
            }
            Expr::MethodCall(call) => {
                self.visit_expr(&call.receiver);
                for argument in &call.args {
                    self.argument(argument);
                }
            }
            Expr::Index(index) => {
                self.visit_expr(&index.expr);
                self.argument(&index.index);
            }
            Expr::Let(binding) => {
                self.visit_expr(&binding.expr);
                self.visit_pat(&binding.pat);
            }
            Expr::If(choice) => {
                self.scope(self.is_shielded, &mut |reader| {
                    reader.visit_expr(&choice.cond);
                    reader.visit_block(&choice.then_branch);
                });
                if let Some((_, otherwise)) = &choice.else_branch {
                    self.branch_body(otherwise);
                }
            }
            Expr::Match(choice) => {
                self.visit_expr(&choice.expr);
                for arm in &choice.arms {
                    self.branch(&mut |reader| {
                        reader.visit_pat(&arm.pat);
                        reader.branch_body(&arm.body);
                    });
                }
            }
            Expr::Struct(_) => self.branch(&mut |reader| visit::visit_expr(reader, expression)),
            Expr::Block(_) | Expr::Const(_) | Expr::Unsafe(_) => {
                self.scope(true, &mut |reader| visit::visit_expr(reader, expression));
            }
            Expr::Closure(_) | Expr::ForLoop(_) | Expr::While(_) => {
                self.scope(self.is_shielded, &mut |reader| visit::visit_expr(reader, expression));
            }
            _ => visit::visit_expr(self, expression),
        }
    }

    fn visit_block(&mut self, block: &Block) {
        self.branch(&mut |reader| visit::visit_block(reader, block));
    }

    fn visit_local(&mut self, local: &syn::Local) {
        if let Some(init) = &local.init {
            self.visit_local_init(init);
        }
        self.visit_pat(&local.pat);
    }

    fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
        self.bound.push(pattern.ident.clone());
        visit::visit_pat_ident(self, pattern);
    }

    /// The `x` of `2x`.
    fn visit_lit(&mut self, literal: &Lit) {
        if !literal.suffix().is_empty() {
            self.mention(literal.suffix().to_owned(), literal.span());
        }
    }

    /// Reads as many arguments as are expressions. Of `matches!`, only the first is one.
    fn visit_macro(&mut self, call: &Macro) {
        if matches!(call.delimiter, MacroDelimiter::Brace(_)) {
            return;
        }
        let has_pattern = call.path.segments.last().is_some_and(|last| last.ident == "matches");
        let read = |input: ParseStream| -> syn::Result<()> {
            loop {
                self.visit_expr(&input.parse()?);
                if has_pattern {
                    return Ok(());
                }
                input.parse::<proc_macro2::Punct>()?;
            }
        };
        let _ = read.parse2(call.tokens.clone());
    }

    fn visit_item(&mut self, _: &syn::Item) {}

    fn visit_type(&mut self, _: &syn::Type) {}

    fn visit_path(&mut self, _: &syn::Path) {}

    fn visit_attribute(&mut self, _: &syn::Attribute) {}
}
