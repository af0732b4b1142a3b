"""The commands that compute: evaluate, curve, solve, compare, paper; and init."""

import shlex
from importlib.resources import files
from pathlib import Path
from typing import Annotated

import typer

import exactrlv
from exactrlv.cli import options as opt
from exactrlv.cli.printing import Printer, Written
from exactrlv.cli.running import executor_for, progress_bar
from exactrlv.files.atomic import write_text
from exactrlv.model.errors import InputError

commands = typer.Typer()


@commands.command(
    epilog=opt.examples(
        "evaluate problem.toml --stock LRU=2,1,4",
        "evaluate problem.toml --stock LRU=2,1,4 --method poisson --digits 50 --format json",
    )
)
def evaluate(
    file: opt.ProblemFile,
    stock: opt.Stocks = None,
    method: opt.Method = "exact",
    format: opt.OutputFormat = None,
    output: opt.Output = None,
    digits: opt.Digits = None,
    plot: opt.Plot = None,
    launch_interval: opt.LaunchInterval = None,
    maintenance_time: opt.MaintenanceTime = None,
    encoding: opt.Encoding = None,
    sheet: opt.Sheet = None,
) -> None:
    """The expected backorders of one stock, with its distributions."""
    printer = Printer(format, output, digits, plot, file)
    problem = opt.load(file, launch_interval, maintenance_time, encoding, sheet)
    levels = opt.read_stocks(stock, problem)
    printer.show(exactrlv.evaluate(problem, levels, method, digits=printer.precision))


@commands.command(
    epilog=opt.examples(
        "curve problem.toml --plot curve.png",
        "curve problem.toml --search optimal --budget 5000 --format csv",
    )
)
def curve(
    file: opt.ProblemFile,
    method: opt.Method = "exact",
    search: Annotated[
        str, typer.Option(metavar="NAME", help="paper (section 3.4) or optimal (all stocks).")
    ] = "paper",
    budget: opt.Budget = None,
    target: opt.Target = None,
    jobs: opt.Jobs = 1,
    scheduler: opt.Scheduler = None,
    format: opt.OutputFormat = None,
    output: opt.Output = None,
    digits: opt.Digits = None,
    plot: opt.Plot = None,
    launch_interval: opt.LaunchInterval = None,
    maintenance_time: opt.MaintenanceTime = None,
    encoding: opt.Encoding = None,
    sheet: opt.Sheet = None,
) -> None:
    """The tradeoff curve of investment against backorders.

    A Poisson curve has no end: without --budget or --target it stops at E[D] ≤ 1e-6.
    """
    printer = Printer(format, output, digits, plot, file)
    problem = opt.load(file, launch_interval, maintenance_time, encoding, sheet)
    with executor_for(jobs, scheduler) as executor, progress_bar() as progress:
        result = exactrlv.curve(
            problem,
            method,
            search,
            budget=budget,
            target=target,
            digits=printer.precision,
            executor=executor,
            progress=progress,
        )
    printer.show(result)


@commands.command(
    epilog=opt.examples(
        "solve problem.toml --budget 3000", "solve problem.toml --target 0.01 --time-limit 60"
    )
)
def solve(
    file: opt.ProblemFile,
    budget: opt.Budget = None,
    target: opt.Target = None,
    method: Annotated[str, typer.Option(metavar="NAME", help="exact or fcfs.")] = "exact",
    time_limit: opt.TimeLimit = None,
    jobs: opt.Jobs = 1,
    scheduler: opt.Scheduler = None,
    format: opt.OutputFormat = None,
    output: opt.Output = None,
    digits: opt.Digits = None,
    launch_interval: opt.LaunchInterval = None,
    maintenance_time: opt.MaintenanceTime = None,
    encoding: opt.Encoding = None,
    sheet: opt.Sheet = None,
) -> None:
    """The proven best stock for a --budget, or the cheapest for a --target."""
    printer = Printer(format, output, digits, source=file)
    problem = opt.load(file, launch_interval, maintenance_time, encoding, sheet)
    with executor_for(jobs, scheduler) as executor, progress_bar() as progress:
        result = exactrlv.solve(
            problem,
            budget,
            target=target,
            method=method,
            time_limit=time_limit,
            executor=executor,
            progress=progress,
        )
    printer.show(result)


@commands.command(epilog=opt.examples("compare problem.toml --target 0.01 --plot methods.png"))
def compare(
    file: opt.ProblemFile,
    budget: opt.Budget = None,
    target: opt.Target = None,
    time_limit: opt.TimeLimit = None,
    jobs: opt.Jobs = 1,
    scheduler: opt.Scheduler = None,
    format: opt.OutputFormat = None,
    output: opt.Output = None,
    digits: opt.Digits = None,
    plot: opt.Plot = None,
    launch_interval: opt.LaunchInterval = None,
    maintenance_time: opt.MaintenanceTime = None,
    encoding: opt.Encoding = None,
    sheet: opt.Sheet = None,
) -> None:
    """What each approximation would buy, claim and really achieve."""
    printer = Printer(format, output, digits, plot, file)
    problem = opt.load(file, launch_interval, maintenance_time, encoding, sheet)
    with executor_for(jobs, scheduler) as executor, progress_bar() as progress:
        result = exactrlv.compare(
            problem,
            budget,
            target=target,
            digits=printer.precision,
            time_limit=time_limit,
            executor=executor,
            progress=progress,
        )
    printer.show(result)


@commands.command(epilog=opt.examples("paper", "paper --plot figures.png"))
def paper(
    format: opt.OutputFormat = None,
    output: opt.Output = None,
    digits: opt.Digits = None,
    plot: opt.Plot = None,
) -> None:
    """Figure 6 recomputed beside the printed values, and the errata."""
    printer = Printer(format, output, digits, plot)
    report = exactrlv.paper(digits=printer.precision)
    printer.show(report)
    raise typer.Exit(0 if report.agrees else 1)


@commands.command(epilog=opt.examples("init", "init fleet.toml"))
def init(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A new .toml file.")] = Path(
        "problem.toml"
    ),
    format: opt.OutputFormat = None,
) -> None:
    """Write a commented starter problem."""
    if file.suffix.lower() != ".toml":
        raise InputError(f"{file}: the starter problem is TOML, so its name must end in .toml")
    if file.exists():
        raise InputError(f"{file}: already exists; choose another name")
    starter = files("exactrlv.files").joinpath("starter.toml").read_text(encoding="utf-8")
    write_text(file, [starter])
    Printer(format, None).show(
        Written([str(file)], f"Next: exactrlv curve {shlex.quote(str(file))}")
    )
