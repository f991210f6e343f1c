//! The `subcolor` command: arguments in, reports out. It uses only the library's public API.

mod args;
mod coloring_reader;
mod coloring_writer;
mod commands;
mod console;
mod failure;
mod numbers;
mod progress;
mod summary;
mod vertex_index;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use args::{Cli, Command};
use failure::Failure;

fn main() -> ExitCode {
    run(Cli::parse().command).map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn run(command: Command) -> Result<(), Failure> {
    match command {
        Command::Color(args) => commands::color::run(&args),
        Command::Stream(args) => commands::stream::run(&args),
        Command::Mpc(args) => commands::mpc::run(&args),
        Command::Verify(args) => commands::verify::run(&args),
        Command::Info(args) => commands::info::run(&args),
        Command::Convert(args) => commands::convert::run(&args),
        Command::Compare(args) => commands::compare::run(&args),
        Command::Audit(args) => commands::audit::run(&args),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "subcolor", &mut script);
            console::print(String::from_utf8_lossy(&script).trim_end())
        }
    }
}
