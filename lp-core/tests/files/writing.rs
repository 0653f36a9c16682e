//! What a written file holds, and what the caller is told about it.

use std::fs;
use std::path::{Path, PathBuf};

use lp_core::{Change, Format, Model, Rational};

use crate::{LP, algebra, load, optimum};

fn changes(text: &str, format: Format) -> Vec<String> {
    load(text).model.write(format).unwrap().changes.iter().map(Change::to_string).collect()
}

fn written_names(names: &[&str], format: Format) -> Vec<String> {
    let mut model = Model::new();
    for name in names {
        model.add_variable(name, 0..);
    }
    load(&model.write(format).unwrap().text).model.variables().map(|(_, name)| name).collect()
}

#[test]
fn names_become_legal_unique_and_recognisable() {
    let names = [
        "ship[(\"New York\", 2)]",
        "a b",
        "a_b",
        "x\nEnd",
        "End",
        "2x",
        "inflow",
        "Zürich",
        "東",
        "",
        "a_b",
    ];
    assert_eq!(
        written_names(&names, Format::Lp),
        [
            "ship(New_York,2)",
            "a_b_2",
            "a_b",
            "x_End",
            "_End",
            "_2x",
            "_inflow",
            "Zurich",
            "u6771",
            "x10",
            "a_b_3"
        ]
    );
    assert_eq!(
        written_names(&["x[1]", "2x", "rhs", "$x"], Format::Mps),
        ["x[1]", "2x", "_rhs", "_x"]
    );
    assert_eq!(
        written_names(&["warehouse1", "warehouse2"], Format::FixedMps),
        ["warehous", "wareho_2"]
    );
    assert_eq!(changes("min x[1]\nend", Format::Lp)[0], "`x[1]` is written as `x(1)`");
}

#[test]
fn a_row_is_scaled_to_stay_exact() {
    let text = "max x\nst\n r: 1/3 x + 1/14 y <= 1\nend";
    let written = load(text).model.write(Format::Lp).unwrap();
    assert_eq!(algebra(&written.text), "maximize x; subject to r: 7 x + 1.5 y <= 21;");
    assert_eq!(changes(text, Format::Lp), ["`r` is multiplied by 21 to stay exact"]);
}

#[test]
fn a_bound_without_a_decimal_becomes_a_row() {
    let written = load("max x\nbounds\n x <= 1/3\nend").model.write(Format::Lp).unwrap();
    assert_eq!(algebra(&written.text), "maximize x; subject to x_bound: 3 x <= 1;");
}

#[test]
fn a_cost_without_a_decimal_is_rounded_and_reported() {
    let written = load("min 2/3 x\nst\n x >= 1\nend").model.write(Format::Mps).unwrap();
    assert!(!written.is_exact());
    let [Change::Rounded { place, exact, written, .. }] = &written.changes[..] else { panic!() };
    assert_eq!((&**place, &**written), ("the cost of `x`", "0.66666666666666667"));
    assert_eq!(*exact, Rational::new(2, 3));
}

#[test]
fn fixed_mps_keeps_as_many_digits_as_fit() {
    for (number, expected) in [
        ("0.12345678901", ".12345678901"),
        ("-0.123456789187", "-.1234567892"),
        ("1234567.8901234", "1234567.8901"),
        ("9999999999999.9", "1e13"),
        ("1.23456789012e-100", "1.23457e-100"),
    ] {
        let model = load(&format!("min {number} x\nend")).model;
        let text = model.write(Format::FixedMps).unwrap().text;
        assert!(text.contains(&format!("obj       {expected}\n")), "{text}");
    }
}

#[test]
fn a_finite_bound_of_1e30_stays_finite() {
    let mut model = Model::new();
    let x = model.add_variable("x", 0..=10_i128.pow(35));
    model.maximize(x);
    for format in [Format::Lp, Format::Mps, Format::FixedMps] {
        let again = load(&model.write(format).unwrap().text).model;
        assert_eq!(optimum(&again), 10_i128.pow(35).to_string());
    }
}

#[test]
fn integers_keep_their_kind_and_bounds() {
    let text = "min a + b + c + d + e\nst\n r: a >= 0\nbounds\n b free\n -1.5 <= c <= 2.5\n \
                -inf <= e <= 4\ngeneral\n a b c e\nbinary\n d\nend";
    for format in [Format::Lp, Format::Mps] {
        assert_eq!(
            algebra(&load(text).model.write(format).unwrap().text),
            "var a: integer; var b: integer in ..; var c: integer in -1..=2; var d: binary; \
             var e: integer in ..=4; minimize a + b + c + d + e; subject to r: a >= 0;"
        );
    }
}

#[test]
fn the_limits_of_other_readers_are_pointed_out() {
    assert!(changes("max x\nend", Format::Mps)[0].contains("OBJSENSE"));
    let long = |digits| format!("min 0.{} x\nst\n x >= 1\nend", "3".repeat(digits));
    assert!(changes(&long(30), Format::Mps)[0].starts_with("CBC"));
    assert!(changes(&long(30), Format::Lp).is_empty());
    assert!(changes(&long(300), Format::Lp)[0].starts_with("GLPK"));
}

#[test]
fn what_could_not_be_read_back_is_not_written() {
    let mut model = Model::new();
    let x = model.add_variable("x", 0..);
    let huge: Rational = "1e9000".parse().unwrap();
    model.minimize(x * (&huge * &huge));
    assert!(model.write(Format::Lp).unwrap_err().to_string().contains("exponent"));
    model.minimize(x * f64::NAN);
    assert!(model.write(Format::Lp).unwrap_err().to_string().contains("invalid"));
}

fn empty_folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}

#[test]
fn a_file_is_replaced_whole_or_not_at_all() {
    let (folder, model) = (empty_folder("replaced"), load(LP).model);
    let path = folder.join("model.MPS");
    fs::write(&path, "old").unwrap();
    let written = model.write_file(&path).unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), written.text);
    assert_eq!(Model::read_file(&path).unwrap().model.constraints().len(), 2);

    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    assert!(Model::new().write_file(&path).unwrap_err().io_kind().is_some());
    assert!(model.write_file(folder.join("model.txt")).unwrap_err().io_kind().is_none());
    assert!(model.write_file(folder.join("missing/model.lp")).is_err());
    assert_eq!(fs::read_to_string(&path).unwrap(), written.text);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn a_link_and_the_permissions_outlast_a_write() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = empty_folder("linked");
    let (target, link) = (folder.join("target.lp"), folder.join("link.lp"));
    fs::write(&target, "old").unwrap();
    fs::set_permissions(&target, fs::Permissions::from_mode(0o600)).unwrap();
    symlink(&target, &link).unwrap();
    let written = load(LP).model.write_file(&link).unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::read_to_string(&target).unwrap(), written.text);
    assert_eq!(fs::metadata(&target).unwrap().permissions().mode() & 0o777, 0o600);
}

#[cfg(unix)]
#[test]
fn a_dangling_link_is_followed() {
    let folder = empty_folder("dangling");
    std::os::unix::fs::symlink("middle.lp", folder.join("link.lp")).unwrap();
    std::os::unix::fs::symlink("target.lp", folder.join("middle.lp")).unwrap();
    let written = load(LP).model.write_file(folder.join("link.lp")).unwrap();
    assert!(folder.join("link.lp").is_symlink() && folder.join("middle.lp").is_symlink());
    assert_eq!(fs::read_to_string(folder.join("target.lp")).unwrap(), written.text);
}

#[cfg(unix)]
#[test]
fn the_owner_outlasts_a_write() {
    use std::os::unix::fs::{MetadataExt, chown};

    let path = empty_folder("owned").join("model.lp");
    fs::write(&path, "old").unwrap();
    // Only root can give the file away, and only root could take it by saving.
    let _ = chown(&path, Some(1234), Some(5678));
    let owner = || fs::metadata(&path).map(|file| (file.uid(), file.gid())).unwrap();
    let before = owner();
    load(LP).model.write_file(&path).unwrap();
    assert_eq!(owner(), before);
}

#[cfg(target_os = "linux")]
#[test]
fn an_open_descriptor_is_added_to() {
    use std::os::fd::AsRawFd;

    let path = empty_folder("descriptor").join("log");
    fs::write(&path, "earlier\n").unwrap();
    let log = fs::File::options().append(true).open(&path).unwrap();
    let written = load(LP).model.write(Format::Lp).unwrap();
    written.save(format!("/dev/fd/{}", log.as_raw_fd())).unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), format!("earlier\n{}", written.text));
}
