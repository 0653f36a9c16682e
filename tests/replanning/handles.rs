//! Editing and reading a stored model by its handles.

use inline_lp::{Error, Model, Rational, lp};

#[test]
fn a_solution_is_read_by_variable_and_by_family() {
    let problem = lp! {
        var spare in 0..=1;
        var make[item in ["doors", "windows"]];
        maximize spare + 3 make["doors"] + 5 make["windows"];
        cap[item in ["doors", "windows"]]: make[item] <= {item.len()};
    };
    let (handles, mut model) = (problem.handles(), problem.into_model());
    let solution = model.solve().unwrap();
    assert_eq!(solution[handles.make["windows"]], 7);
    let values = solution.values(&handles.make).unwrap();
    assert_eq!((values["doors"].clone(), values.len()), (5.into(), 2));

    assert_eq!(handles.make.key_of(handles.make["windows"]), Some(&"windows"));
    assert_eq!(handles.cap.key_of(handles.cap["doors"]), Some(&"doors"));
    let later = model.add_variable("later", 0..);
    let mut other = Model::new();
    let foreign = ["a", "b"].map(|name| other.add_variable(name, 0..))[1];
    for outsider in [handles.spare, later, foreign] {
        assert_eq!(handles.make.key_of(outsider), None);
    }
    assert!(other.solve().unwrap().values(&handles.make).is_err());

    let row = model.add_constraint("", later.at_most(1));
    for message in [
        solution.value(later).unwrap_err().to_string(),
        solution.constraint(row).unwrap_err().to_string(),
    ] {
        assert!(message.contains("added to the model after"), "{message}");
    }
    assert!(solution.value(foreign).unwrap_err().to_string().contains("another model"));
}

#[test]
#[should_panic(expected = "belongs to another model")]
fn indexing_by_a_foreign_variable_panics() {
    let _ = &Model::new().solve().unwrap()[Model::new().add_binary("x")];
}

#[test]
fn any_constraint_can_be_switched_off_edited_and_switched_on() {
    let mut problem = lp! {
        var x in 0..=20;
        var on: binary;
        maximize x + 100 on;
        plain: x <= 3;
        either: x <= 1 || 4 <= x <= 6;
        switched: on => x <= 8;
        curve: piecewise(x, [(0, 0), (12, 1)]) >= 0;
    };
    let h = problem.handles();
    let (rows, model) = ([h.plain, h.either, h.switched, h.curve], problem.model_mut());
    let written = model.to_string();
    for (row, most) in rows.into_iter().zip([6, 8, 12, 20]) {
        for _ in 0..2 {
            model.set_enabled(row, false).unwrap();
        }
        let solution = model.solve().unwrap();
        assert_eq!(solution[h.x], most);
        assert_eq!(solution.constraint(row).unwrap().dual(), 0);
        model.verify(solution.certificate()).unwrap();
    }
    assert!(model.to_string().contains("// off: either: x <= 1 || 4 <= x <= 6;"), "{model}");
    for row in rows {
        model.set_enabled(row, true).unwrap();
    }
    assert_eq!((model.to_string(), model.solve().unwrap()[h.x].clone()), (written, 1.into()));

    for (row, side) in [(h.plain, 30), (h.switched, 5)] {
        model.set_enabled(row, false).unwrap();
        model.set_rhs(row, side).unwrap();
    }
    assert_eq!(model.range(h.plain).unwrap(), (None, Some(30.into())));
    assert_eq!(model.solve().unwrap()[h.x], 6);
    model.set_enabled(h.switched, true).unwrap();
    assert_eq!(model.solve().unwrap()[h.x], 5);
    assert!(Model::new().set_enabled(h.plain, false).is_err());
}

#[test]
fn a_variable_can_be_made_whole_and_continuous_again() {
    let mut problem = lp! { maximize x; 3x <= 7 };
    let x = problem.handles().x;
    for (is_integer, most) in [(true, Rational::from(2)), (false, Rational::new(7, 3))] {
        problem.model_mut().set_integer(x, is_integer).unwrap();
        assert_eq!(problem.solve().unwrap().x, most);
    }
    assert!(Model::new().set_integer(x, true).is_err());

    let mut switched = lp! { var on: binary; var x in 0..=9; maximize x; on => x <= 1 };
    let on = switched.handles().on;
    switched.model_mut().set_integer(on, false).unwrap();
    assert!(
        matches!(switched.solve(), Err(Error::InvalidModel(fault)) if fault.cause().contains("`on`"))
    );
}

#[test]
fn a_whole_number_converts_to_any_integer_type_that_holds_it() {
    assert_eq!(usize::try_from(&Rational::from(7)), Ok(7));
    assert_eq!(i64::try_from(Rational::from(i64::MIN)), Ok(i64::MIN));
    assert_eq!(u128::try_from(&Rational::from(u128::MAX)), Ok(u128::MAX));
    assert!(i128::try_from(&Rational::from(u128::MAX)).is_err());
    assert_eq!(u8::try_from(&Rational::from(-1)).unwrap_err().to_string(), "-1 does not fit `u8`");
    assert!(
        i32::try_from(&Rational::new(7, 3)).unwrap_err().to_string().contains("not a whole number")
    );
}
