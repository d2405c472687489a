//! The commands and their flags.

use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use clockplay::Shard;
use std::path::PathBuf;

/// A model checker for turn-based probabilistic timed games, in the PRISM language
#[derive(Parser)]
#[command(name = "clockplay", version)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Answer properties of a model, with proved bounds
    Check(Check),
    /// Check the `// RESULT:` comments in property files
    Test(Test),
    /// Write the digital game for other tools
    Export(Export),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct Input {
    /// The model
    #[arg(value_hint = ValueHint::FilePath)]
    pub model: PathBuf,
    /// A file of properties, constants and labels
    #[arg(value_hint = ValueHint::FilePath)]
    pub property_file: Option<PathBuf>,
    /// A property, such as '<<sender>>Pmax=? [ F<=10 "done" ]'; may be repeated
    #[arg(short, long = "property", value_name = "PROPERTY", allow_hyphen_values = true)]
    pub properties: Vec<String>,
    /// Values or ranges for constants: k=1,p=0.1 or p=0.1:0.1:0.5 or T=0:20
    #[arg(long = "const", value_name = "NAME=VALUE,...", value_parser = constants)]
    pub constants: Vec<Constants>,
    /// Take only the property with this number, counting from 1, or with this name
    #[arg(long, value_name = "N|NAME", value_parser = selection)]
    pub select: Option<Selection>,
    /// The length of a tick: 1/n, or a whole number that divides all constants. With --engine dense, 1/n brackets a price
    #[arg(long, value_name = "STEP")]
    pub time_step: Option<String>,
    #[command(flatten)]
    pub limits: Limits,
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// The most states in one game [default: 50000000]
    #[arg(long, value_name = "N")]
    pub max_states: Option<u32>,
    /// The most memory for all the work [default: 4000]
    #[arg(long, value_name = "MB")]
    pub max_memory: Option<u32>,
    /// The longest time for one game, or one answer on it [default: 600]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub max_seconds: Option<f64>,
}

#[derive(Args)]
pub struct Check {
    /// Print one JSON object and nothing else
    #[arg(long)]
    pub json: bool,
    /// Print one line of CSV for each result
    #[arg(long, conflicts_with = "json")]
    pub csv: bool,
    /// Also give each value as a fraction
    #[arg(long)]
    pub exact: bool,
    /// Confirm each value by solving for the best reply to each side's strategy
    #[arg(long)]
    pub verify: bool,
    /// Write both sides' strategies, as JSON if FILE ends in .json and as CSV otherwise; - prints them
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, conflicts_with = "shard")]
    pub strategy: Option<PathBuf>,
    /// Which rows the strategy table has [default: reachable for a file, merged when printed]
    #[arg(long, value_enum, requires = "strategy")]
    pub rows: Option<Rows>,
    /// Shorten the rules by giving up at most this share of the value, such as 0.05 or 5%
    #[arg(long, value_name = "SHARE", requires = "rows", value_parser = share)]
    pub give_up: Option<f64>,
    /// Write the table as one JSON object with its property, constants and value, and with numbers as numbers
    #[arg(long, requires = "strategy")]
    pub with_property: bool,
    /// Hold the players to the rules in a file, and compare the value with the optimum
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub follow: Option<PathBuf>,
    /// How time is treated
    #[arg(long, value_enum, default_value = "auto")]
    pub engine: Engine,
    /// Find out whether real-valued delays change the value
    #[arg(long)]
    pub compare_dense: bool,
    /// List the reachable and unreachable locations
    #[arg(long)]
    pub coverage: bool,
    /// Build and solve every game anew, whole and tick by tick; slower, with the same answers
    #[arg(long)]
    pub no_shortcuts: bool,
    /// Answer only one part of a sweep, such as 2/8
    #[arg(long, value_name = "PART/OF", value_parser = shard)]
    pub shard: Option<Shard>,
    /// The most threads for a sweep [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub threads: Option<u32>,
    #[command(flatten)]
    pub input: Input,
}

#[derive(Args)]
pub struct Test {
    /// Folders to search, models (with NAME.props beside them), or a model and then its property files
    #[arg(required = true, value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    /// Solve in fractions, and demand equality where a result is written as one
    #[arg(long)]
    pub exact: bool,
    #[command(flatten)]
    pub limits: Limits,
}

#[derive(Args)]
pub struct Export {
    #[arg(long, value_enum, default_value = "prism")]
    pub format: Format,
    /// The path of the files to write, without their extensions [default: MODEL's name and "-game", in this folder]
    #[arg(short, long, value_name = "STEM", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub input: Input,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Rows {
    /// The reachable rows, merged over ranges of clocks and of time left
    Merged,
    /// The states where a turn can begin while that side keeps to its strategy
    Reachable,
    /// Every state, with every time left
    All,
    /// No table, but a short list of rules for each side, proved to secure the value
    Rules,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Engine {
    /// Digital clocks where the constraints allow them, otherwise dense time
    Auto,
    /// Whole-number delays
    Digital,
    /// Real-valued delays; a price that cannot be given exactly is bracketed
    Dense,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    /// An smg, mdp or dtmc model and its properties
    Prism,
    /// The .sta, .tra, .lab and reward files that PRISM and PRISM-games import
    PrismExplicit,
    /// Such files with the game as an MDP, and its owners in a file of their own
    Explicit,
    /// Graphviz
    Dot,
}

#[derive(Clone)]
pub enum Selection {
    /// From 0.
    Index(u32),
    Name(String),
}

fn selection(text: &str) -> Result<Selection, &'static str> {
    match text.parse::<u32>() {
        Ok(0) => Err("properties count from 1"),
        Ok(number) => Ok(Selection::Index(number - 1)),
        Err(_) if text.contains(',') => Err("select one property at a time"),
        Err(_) if text.trim_matches('"').is_empty() => Err("give a property's number or name"),
        Err(_) => Ok(Selection::Name(text.trim_matches('"').to_owned())),
    }
}

#[derive(Clone)]
pub struct Constants(pub Vec<(String, String)>);

/// A piece that starts with a digit stays with the value before it, so that `p=0,5` is told of its decimal comma.
pub fn constants(text: &str) -> Result<Constants, String> {
    clockplay::read_constants(text).map(Constants)
}

fn share(text: &str) -> Result<f64, &'static str> {
    let share = match text.strip_suffix('%') {
        Some(percent) => percent.parse().map(|percent: f64| percent / 100.0),
        None => text.parse(),
    };
    share.ok().filter(|share| (0.0..=1.0).contains(share)).ok_or("give a share from 0 to 1, such as 0.05 or 5%")
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&seconds| seconds > 0.0).ok_or("give a positive number")
}

fn shard(text: &str) -> Result<Shard, &'static str> {
    let shard =
        text.split_once('/').and_then(|(part, of)| Some(Shard { part: part.parse().ok()?, of: of.parse().ok()? }));
    shard
        .filter(|shard| (1..=shard.of).contains(&shard.part))
        .ok_or("give a part and the number of parts, such as 2/8; parts count from 1")
}
