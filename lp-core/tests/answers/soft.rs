use lp_core::{Certificate, Constraint, Error, Model, Options, Rational, Variable};

/// Ten units for two demands of 8 and 6. The second matters three times as much.
fn shortage() -> (Model, [Variable; 2], [Constraint; 3]) {
    let mut model = Model::new();
    let [x, y] = ["x", "y"].map(|name| model.add_variable(name, 0..));
    model.minimize(2 * x + 5 * y);
    let supply = model.add_constraint("supply", (x + y).at_most(10));
    let (north, south) = (
        model.add_constraint("north", x.at_least(8)),
        model.add_constraint("south", y.at_least(6)),
    );
    model.soften(north, 1).unwrap();
    model.soften(south, 3).unwrap();
    (model, [x, y], [supply, north, south])
}

#[test]
fn the_weighted_miss_comes_before_the_objective() {
    let (mut model, [x, y], [supply, north, south]) = shortage();
    let solution = model.solve().unwrap();
    assert!(
        solution[x] == 4
            && solution[y] == 6
            && solution.objective() == 38
            && solution.total_miss() == 4
    );
    let miss = |row| solution.constraint(row).unwrap().miss();
    assert_eq!([supply, north, south].map(miss), [0, 4, 0]);
    assert_eq!(solution.violation(), 0);
    let report = solution.to_string();
    assert!(
        report.contains("total miss = 4")
            && report.contains("missed by\nnorth                    4"),
        "{report}"
    );
    assert!(model.to_string().contains("soft north: x >= 8;\n    soft south weight 3: y >= 6;"));

    model.soften(north, 4).unwrap();
    assert_eq!(model.solve().unwrap().total_miss(), 12);
    model.set_enabled(south, false).unwrap();
    assert_eq!(model.solve().unwrap().total_miss(), 0);
    model.set_rhs(north, 11).unwrap();
    assert_eq!(model.solve().unwrap().total_miss(), 4);
}

#[test]
fn the_duals_are_those_of_the_users_objective() {
    let (mut model, [x, y], [supply, ..]) = shortage();
    model.set_rhs(supply, 20).unwrap();
    let extra = model.add_constraint("extra", (x + y).at_least(16));
    let solution = model.solve().unwrap();
    assert!(solution.objective() == 50 && solution.total_miss() == 0);
    assert_eq!(solution.constraint(extra).unwrap().dual(), 2);
    assert_eq!(solution.constraint(supply).unwrap().dual(), 0);
}

#[test]
fn a_certificate_proves_the_miss_least_as_well_as_the_objective() {
    let (model, ..) = shortage();
    let solution = model.solve().unwrap();
    model.verify(solution.certificate()).unwrap();
    // Sending nothing is cheapest among the plans that miss by as much.
    let Certificate::Optimal { duals, .. } = solution.certificate() else { panic!() };
    let values = [0, 0, 8, 6].map(Rational::from).to_vec();
    let forged = [vec![Rational::ZERO; 4], duals[4..].to_vec()].concat();
    for duals in [forged[..4].to_vec(), forged] {
        assert!(model.verify(&Certificate::Optimal { values: values.clone(), duals }).is_err());
    }
}

#[test]
fn a_bad_weight_is_an_error_that_names_the_constraint() {
    let (mut model, [x, _], [supply, ..]) = shortage();
    for weight in [0.0, -1.5, f64::NAN, f64::INFINITY] {
        let message = model.soften(supply, weight).unwrap_err().to_string();
        assert!(message.contains("`supply`") && message.contains("weight"), "{message}");
    }
    let either = model.add_constraint("either", x.at_most(1).or(x.at_least(3)));
    assert!(model.soften(either, 1).unwrap_err().to_string().contains("only a linear constraint"));
    assert_eq!(model.solve().unwrap().total_miss(), 4);
}

#[test]
fn hard_constraints_conflict_by_themselves() {
    let (mut model, [x, y], [supply, ..]) = shortage();
    let floor = model.add_constraint("floor", (x + y).at_least(12));
    let Err(Error::Infeasible(infeasible)) = model.solve() else { panic!() };
    model.verify(infeasible.certificate()).unwrap();
    assert!(infeasible.to_string().ends_with("`supply` and `floor` cannot hold together"));
    assert!(infeasible.conflict().constraints().eq([supply, floor]));
    assert_eq!(infeasible.conflict().shortfall().unwrap(), 2);
}

#[test]
fn a_ray_has_to_keep_the_miss_least() {
    let mut model = Model::new();
    let [x, y] = ["x", "y"].map(|name| model.add_variable(name, 0..));
    let cap = model.add_constraint("cap", x.at_most(4));
    model.soften(cap, 1).unwrap();
    model.maximize(x);
    assert_eq!(model.solve().unwrap().objective(), 4);
    model.maximize(x + y);
    let Err(Error::Unbounded(unbounded)) = model.solve() else { panic!() };
    model.verify(unbounded.certificate()).unwrap();
    assert!(unbounded.to_string().contains("the objective rises without end as `y` increases"));
}

#[test]
fn the_total_miss_is_stage_zero() {
    let (model, ..) = shortage();
    let Err(Error::LimitReached(stop)) = model.solve_with(&Options::new().pivot_limit(0)) else {
        panic!()
    };
    assert!(stop.stage() == 0 && stop.bound().is_none());
}

#[test]
fn what_a_tolerance_allows_is_no_miss() {
    let mut model = Model::new();
    let x = model.add_variable("x", 0.0..=0.3);
    let need = model.add_constraint("need", x.at_least(0.1 + 0.2));
    model.soften(need, 1).unwrap();
    assert!(model.solve().unwrap().total_miss() > 0);
    model.set_tolerance(1e-9).unwrap();
    let solution = model.solve().unwrap();
    assert_eq!(solution.total_miss(), 0);
    model.verify(solution.certificate()).unwrap();
}
