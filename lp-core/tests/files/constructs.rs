//! Indicators, ordered sets, semi-continuous variables, general constraints and several objectives.

use lp_core::Model;

use crate::faults::assert_fault;
use crate::{algebra, algebra_with_warning, load, optimum};

pub(crate) const LP: &str = include_str!("constructs/every.lp");
pub(crate) const MPS: &str = include_str!("constructs/every.mps");

const CONSTRAINTS: &str = "subject to off: !b => x <= 2; both: (b) <=> (n >= 3); semi[s]: s <= 0 || s >= 2; \
    set: sos2(x, y, s); low: r - min(x, y, 3) == 0; and: (d) <=> (b && c); \
    line: y - extrapolate(z, [(0, 0), (1, 2), (1, 3), (2, 4)]) == 0;";

#[test]
fn both_formats_read_alike_however_they_are_saved() {
    let lp = algebra(LP);
    assert!(lp.ends_with(CONSTRAINTS), "{lp}");
    for text in [LP, MPS] {
        // `x`, `y`, `r` and `n` are as large as they can be, with `z` at 2 and `s` at 0.
        assert_eq!(optimum(&load(text).model), (9 + 8 + 3 + 7 - 1).to_string());
        let spaced = text.replace('\n', "  \r\n\r\n").replace(' ', "\t");
        for variant in
            [text.to_lowercase(), spaced, text.replace('\n', "\r"), format!("\u{feff}{text}")]
        {
            assert_eq!(algebra(&variant), lp, "{variant}");
        }
    }
    let terse = LP
        .replace(" ( ", "(")
        .replace(" , ", ",")
        .replace(" )", ")")
        .replace(" :: ", "::")
        .replace(" -> ", "->")
        .replace(") (", ")(")
        .replace(", ", ",");
    assert_eq!(algebra(&terse), lp);
    assert_eq!(algebra(&LP.replace("General Constraints", "g.c.").replace(":30", " : 30")), lp);
    assert_eq!(algebra(&MPS.replace("\n    ", "\n")), lp);
}

#[test]
fn a_file_that_ends_within_a_construct_is_refused() {
    for (text, end) in [(LP, "\nEnd"), (MPS, "\nENDATA")] {
        let start = text.find("SOS").unwrap();
        for length in start..text.len() - end.len() - 1 {
            assert!(Model::read(&text.as_bytes()[..length]).is_err());
            // With its ending put back, it may be a smaller model, but never a panic.
            let _ = Model::read(format!("{}{end}", &text[..length]).as_bytes());
        }
    }
}

#[test]
fn names_may_look_like_keywords_and_algebra() {
    let text = "\\ LP format - for model browsing\nMaximize\n  end + bin + s-1 + f(a,b)\nSubject To\nBounds\n end <= 1\n bin <= 2\n\
                SOS\n sos:  S1 :: end:1\n bin:2 s-1:3\nGeneral Constraints\n max: s-1 = MIN ( f(a,b) , 5 )\n f(a,b) = ABS ( bin )\nEnd";
    assert!(algebra(text).ends_with(
        "sos: sos1(end, bin, s-1); max: s-1 - min(f(a,b), 5) == 0; f(a,b) - abs(bin) == 0;"
    ));
    let text = "ROWS\n N c\nCOLUMNS\n S1 c 1\n RHS c 1\n MAX c 1\nSOS\n S1 SOS s 4\n s S1 1\n RHS 2\nGENCONS\n MAX\n  MAX\n  RHS\n  S1\nENDATA";
    assert!(algebra(text).ends_with("s: sos1(S1, RHS); MAX - max(RHS, S1) == 0;"));
}

#[test]
fn the_slopes_of_cplex_go_on_from_its_points() {
    let lp = "min y\nst\nbounds\n x free\n y free\npwl\n g: y = x -1 (1, -2) 2\nend";
    let mps = "ROWS\n N c\nCOLUMNS\n y c 1\n x c 0\nBOUNDS\n FR b x\n FR b y\nINDICATORS\nPWLNAM\n g y x -1 2\nPWLCON\n g 1 -2\nENDATA";
    for text in [lp, mps] {
        assert!(algebra(text).ends_with("g: y - extrapolate(x, [(0, -1), (1, -2), (2, 0)]) == 0;"));
        assert_eq!(optimum(&load(text).model), "-2");
    }
}

#[test]
fn a_semi_continuous_variable_is_zero_or_within_its_bounds() {
    let least = |bounds: &str, side: &str| {
        optimum(
            &load(&format!(
                "ROWS\n N c\n G r\nCOLUMNS\n x c 1 r 1\nRHS\n s r {side}\nBOUNDS\n{bounds}\nENDATA"
            ))
            .model,
        )
    };
    assert_eq!(least(" LO b x 2.5\n SC b x 1e+20", "1"), "5/2");
    assert_eq!(least(" LO b x 2.5\n SI b x 9", "1"), "3");
    assert_eq!(least(" LO b x 2.5\n SC b x 9", "-1"), "0");
    assert_eq!(least(" LO b x -9\n SC b x -4", "-3"), "0");
    assert_eq!(least(" LO b x 7\n SC b x 4", "-3"), "0");
}

#[test]
fn objectives_go_by_priority_and_add_up_by_weight() {
    let text = |first: &str, kinds: &str| {
        format!(
            "max multi-objectives\n late: Priority=1\n 2 y\n first: Priority=5 {first}\n x + 2\n third: priority = 1 weight = -0.5\n y\nst\n x + y <= 8\n{kinds}\nend"
        )
    };
    assert!(algebra(&text("", "")).starts_with("maximize x + 2; then maximize 2 y - 0.5 y;"));
    for (attributes, expected) in
        [("AbsTol=0", 10), ("AbsTol=3 RelTol=0.1", 7), ("AbsTol=1 RelTol=0.25", 8)]
    {
        let model = load(&text(attributes, "general x y")).model;
        let solution = model.solve().unwrap();
        assert_eq!(solution.objective(), expected);
        model.verify(solution.certificate()).unwrap();
    }
    let continuous = text("AbsTol=1.5", "");
    algebra_with_warning(&continuous, 4, "reduced costs");
    let model = load(&continuous).model;
    assert_eq!(optimum(&model), "17/2");
    model.verify(model.solve().unwrap().certificate()).unwrap();
    let mps = "ROWS\n N late 1 2 0 0\n N first 5 1 0 0\nCOLUMNS\n x first 1\n y late 1\nRHS\n s first -2\nENDATA";
    assert_eq!(algebra(mps), "minimize x + 2; then minimize 2 y;");
}

#[test]
fn mistakes_are_named_where_they_stand() {
    let lp = |rest: &str| format!("min x + y + b\nst\n{rest}\nbinary\n b\nend");
    let mps = |rest: &str| {
        format!("ROWS\n N c\n L r\nCOLUMNS\n x c 1 r 1\n b c 1\nBOUNDS\n BV v b\n{rest}\nENDATA")
    };
    for (text, cause) in [
        (lp("b = 1 §<- x <= 1"), "continuous `x`"),
        (lp("b = 2 §-> x <= 1"), "one binary with its value"),
        (lp("b = 1 ->\n§bounds"), "expected"),
        (lp("SOS\n s: S1 :: x:1 §z:2"), "`z` stands in an SOS"),
        (lp("SOS\n s: §S2 ::"), "cut short"),
        (lp("SOS\n s: S2 :: x:1 §y:"), "with its weight"),
        (lp("SOS\n s: §S3 :: x:1"), "S1 or S2"),
        (lp("SOS\n s: S2 :: x:1 §y:1"), "no order"),
        (lp("SOS\n s: S1 :: x:1 §x:2"), "twice"),
        (lp("semi\n §z"), "no variable"),
        (lp("gencons\n y = §EXP ( x )"), "exact, linear meaning"),
        (lp("gencons\n y = §NORM ( 2 ) ( x , b )"), "orders 1 and INF"),
        (lp("gencons\n y = MAX ( x , §z )"), "no variable"),
        (lp("gencons\n y = MAX ( x ,\n§bounds"), "a variable or a number"),
        (lp("gencons\n y = §ABS ( x , b )"), "one variable"),
        (lp("gencons\n y = §PWL ( x ) : (0, 0)"), "too few points"),
        (lp("gencons\n y = §PWL ( x ) : (2, 0) (1, 1)"), "rising x"),
        (lp("gencons\n y = §PWL ( x ) : (0, 0) (1, 1) (1, 2)"), "end in a jump"),
        (lp("pwl\n y = x 1 (0, 0)\n§bounds"), "the slope after"),
        ("min __pwl(§x)\nst\nend".into(), "no points"),
        ("min multi-objectives\n a: §Priorty=2\n x\nend".into(), "no attribute"),
        ("ROWS\n N §a 2 1".into(), "two tolerances"),
        (mps("INDICATORS\n IF §c b 1"), "not an L, G or E row"),
        (mps("INDICATORS\n IF r §z 1"), "not a column"),
        (mps("INDICATORS\n IF r b§"), "cut short"),
        (mps("INDICATORS\n IF r b 1\n §IF r b 0"), "second indicator"),
        (mps("INDICATORS\n §OI r b 1"), "continuous `x`"),
        (mps(" SC v §z 4"), "not a column"),
        (mps("SOS\n §x 1"), "before the heading"),
        (mps("SOS\n S1 s\n §z 1"), "no variable"),
        (mps("GENCONS\n §MAX g\n  x"), "cut short"),
        (mps("GENCONS\n MAX g\n  x\n  b\n §SIN h"), "exact, linear meaning"),
        (mps("PWLCON\n §g 1 2"), "PWLNAM"),
        (mps("PWLNAM\n §g x b 1 2"), "too few points"),
        (mps("ENDATA\n§SOS"), "before ENDATA"),
    ] {
        assert_fault(&text, cause);
    }
}
