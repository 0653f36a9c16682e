//! The manual. Start with the [language], and then see [solving].

/// Publishes a file of `docs/` as a module, whose name is the file's with `_` for `-`.
///
/// rustdoc gets the page with its links rewritten. Doctests get the file itself, so that a failure
/// names its line. Any other build reads neither.
macro_rules! pages {
    ($($module:ident $file:literal $summary:literal;)*) => {$(
        #[cfg_attr(not(doctest), doc = $summary, doc = "")]
        #[cfg_attr(all(doc, not(doctest)), doc = lp_macros::manual_page!($file))]
        #[cfg_attr(doctest, doc = include_str!(concat!("../docs/", $file)))]
        pub mod $module {}
    )*};
}

pages! {
    answers "answers.md" "Soft constraints, and the next best solutions.";
    architecture "architecture.md" "One model from tokens to certificate, and how to check a change.";
    bland "bland.md" "Why the solver always ends.";
    explaining "explaining.md" "Conflicts, unbounded directions, sensitivity and the tableau.";
    files "files.md" "MPS and LP files, and the command line.";
    floats "floats.md" "When to state a tolerance, and what it promises.";
    from_good_lp "from-good-lp.md" "Moving a model over from good_lp.";
    integers "integers.md" "What the integer search does and promises.";
    language "language.md" "Everything that `lp!` and `lp_const!` accept, and the mistakes they catch.";
    logic "logic.md" "Broken lines, conditions, alternatives, counting, `all_different` and ordered sets.";
    parts "parts.md" "Building one model across functions and structs.";
    performance "performance.md" "Every measured figure, with its command.";
    proofs "proofs.md" "Proofs of integer optima that another program can check, and what is still trusted.";
    recipes "recipes.md" "Soft constraints, fixed charges, batches, fairness and no-overlap.";
    replanning "replanning.md" "Watching a solve, limits, starts, and editing a stored model.";
    solving "solving.md" "Results, serde, certificates, options, and models without the macro.";
    web "web.md" "WebAssembly, and its clock.";
}
