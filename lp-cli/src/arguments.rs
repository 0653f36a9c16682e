//! What the command accepts. Anything else ends it with status 2.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use lp_core::{Format, Method, Model, Options, Rational};

use crate::escape::printable;
use crate::gzip;

const EXIT_STATUS: &str = "Exit status: 0 for any proven verdict, 1 for a file that cannot be read \
                           or written, 2 for wrong usage, 3 for a limit reached.";
const MODEL_FILE: &str = "An MPS or CPLEX LP file, gzipped or not; - for standard input";

pub fn command() -> Command {
    Command::new("inline-lp")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Solves linear and integer programs exactly")
        .after_help(EXIT_STATUS)
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands([Solve::command(), Check::command(), Convert::command()])
}

pub struct Solve {
    pub file: PathBuf,
    pub json: bool,
    pub explain: bool,
    pub ranges: bool,
    pub steps: bool,
    pub non_zeros: bool,
    pub closest: bool,
    pub solutions: Option<u64>,
    pub tolerance: Option<Rational>,
    pub proof: Option<PathBuf>,
    /// For the whole command, so it is kept apart from the options of each solve.
    pub time_limit: Option<Duration>,
    pub options: Options,
}

impl Solve {
    fn command() -> Command {
        Command::new("solve").about("Solves a model file").after_help(EXIT_STATUS).args([
            path("FILE", MODEL_FILE),
            flag("json", "Print one JSON object, with every number an exact string"),
            flag("explain", "Say why there is no optimum, or whether it hangs on rounding"),
            flag("ranges", "Add reduced costs, and how far each cost and side can move"),
            flag("steps", "Print every tableau under Bland's rule first").conflicts_with("json"),
            flag("non-zeros", "Leave out the values and duals that are zero"),
            flag(
                "closest",
                "Let every linear constraint be missed, by as little as possible in all",
            ),
            option("solutions", "N", "List the best N solutions that differ in an integer")
                .value_parser(positive_count)
                .conflicts_with("proof"),
            option("proof", "OUT", "Also write a VIPR proof of the verdict; .gz packs it")
                .value_parser(PathBufValueParser::new().try_map(proof_path)),
            tolerance_option("Let constraints be missed by this much: 1e-9 suits f64"),
            option("method", "METHOD", "The quickest exact route, or Bland's rule throughout")
                .value_parser(["auto", "bland"])
                .default_value("auto"),
            option("time-limit", "SECONDS", "Stop solving and explaining after this long")
                .value_parser(seconds),
            option("node-limit", "NODES", "Stop an integer search after this many nodes")
                .value_parser(count),
            option("gap", "FRACTION", "Stop an integer search this near the bound: 0.01 is 1%")
                .value_parser(fraction),
        ])
    }

    pub fn new(matches: &ArgMatches) -> Self {
        let mut options = Options::new();
        if matches.get_one::<String>("method").is_some_and(|method| method == "bland") {
            options = options.method(Method::Bland);
        }
        if let Some(&limit) = matches.get_one("node-limit") {
            options = options.node_limit(limit);
        }
        if let Some(gap) = matches.get_one::<Rational>("gap") {
            options = options.gap(gap);
        }
        Self {
            file: given_path(matches, "FILE"),
            json: matches.get_flag("json"),
            explain: matches.get_flag("explain"),
            ranges: matches.get_flag("ranges"),
            steps: matches.get_flag("steps"),
            non_zeros: matches.get_flag("non-zeros"),
            closest: matches.get_flag("closest"),
            solutions: matches.get_one("solutions").copied(),
            tolerance: matches.get_one("tolerance").cloned(),
            proof: matches.get_one("proof").cloned(),
            time_limit: matches.get_one("time-limit").copied(),
            options,
        }
    }
}

pub struct Check {
    pub model: PathBuf,
    pub proof: PathBuf,
    pub tolerance: Option<Rational>,
}

impl Check {
    fn command() -> Command {
        let status = "Exit status: 0 if the proof holds and is about the model, 1 if not or if a file \
                      cannot be read, 2 for wrong usage.";
        Command::new("check")
            .about("Checks a VIPR proof against a model file")
            .after_help(status)
            .args([
                path("MODEL", MODEL_FILE),
                path("PROOF", "A complete VIPR proof, gzipped or not; - for standard input"),
                tolerance_option("The tolerance that the proof was made with"),
            ])
    }

    pub fn new(matches: &ArgMatches) -> Self {
        let (model, proof) = (given_path(matches, "MODEL"), given_path(matches, "PROOF"));
        Self { model, proof, tolerance: matches.get_one("tolerance").cloned() }
    }
}

pub struct Convert {
    pub input: PathBuf,
    pub output: PathBuf,
    pub format: Format,
    pub gzip: bool,
    pub verbose: bool,
}

impl Convert {
    fn command() -> Command {
        Command::new("convert").about("Writes a model file in another format").args([
            path("IN", MODEL_FILE),
            path("OUT", "A path ending in .lp or .mps, then .gz to pack it; - for standard output"),
            option("to", "FORMAT", "The format, if the ending of OUT does not tell")
                .value_parser(["lp", "mps", "fixed-mps"]),
            flag("verbose", "List every change, not only the first few of each kind"),
        ])
    }

    pub fn new(matches: &ArgMatches) -> Self {
        let output = given_path(matches, "OUT");
        let gzip = gzip::is_named(&output);
        let format = match matches.get_one::<String>("to").map(String::as_str) {
            Some("lp") => Some(Format::Lp),
            Some("mps") => Some(Format::Mps),
            Some(_) => Some(Format::FixedMps),
            None if gzip => Format::from_path(output.with_extension("")),
            None => Format::from_path(&output),
        };
        let Some(format) = format else {
            let message = format!(
                "'{}' ends in neither .lp nor .mps; give a format with --to",
                printable(&output.to_string_lossy())
            );
            Self::command()
                .bin_name("inline-lp convert")
                .error(ErrorKind::InvalidValue, message)
                .exit()
        };
        let (input, verbose) = (given_path(matches, "IN"), matches.get_flag("verbose"));
        Self { input, output, format, gzip, verbose }
    }
}

fn path(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).required(true).value_parser(value_parser!(PathBuf)).help(help)
}

fn given_path(matches: &ArgMatches, name: &str) -> PathBuf {
    matches.get_one::<PathBuf>(name).expect("clap demands every path").clone()
}

fn flag(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).action(ArgAction::SetTrue).help(help)
}

fn option(name: &'static str, value: &'static str, help: &'static str) -> Arg {
    // A negative number then gets the value's own message rather than "unexpected argument".
    Arg::new(name).long(name).value_name(value).allow_negative_numbers(true).help(help)
}

fn tolerance_option(help: &'static str) -> Arg {
    // Clap does not know `-1e-9` for a number.
    option("tolerance", "SIZE", help).allow_hyphen_values(true).value_parser(tolerance)
}

fn proof_path(path: PathBuf) -> Result<PathBuf, &'static str> {
    if path.as_os_str() == "-" {
        Err("standard output is for the report; name a file")
    } else {
        Ok(path)
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (0.0..=1e9).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("expected a number of seconds from 0 to 1e9")
}

fn count(text: &str) -> Result<u64, &'static str> {
    text.parse().map_err(|_| "expected a whole number that is not negative")
}

fn positive_count(text: &str) -> Result<u64, &'static str> {
    text.parse().ok().filter(|count| *count > 0).ok_or("expected a whole number of at least 1")
}

fn tolerance(text: &str) -> Result<Rational, String> {
    let size: Rational = text.parse().map_err(|_| "expected a number such as 1e-9")?;
    Model::new().set_tolerance(&size).map_err(|fault| fault.cause().to_owned())?;
    Ok(size)
}

fn fraction(text: &str) -> Result<Rational, &'static str> {
    let fraction = text.parse::<Rational>().ok().filter(|fraction| *fraction >= 0);
    fraction.ok_or("expected a number that is not negative, such as 0.01")
}
