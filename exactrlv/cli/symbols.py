"""The commands prove, formula and verify. Only they import SymPy, and only when they run."""

from pathlib import Path
from typing import Annotated

import typer

from exactrlv.cli import options as opt
from exactrlv.cli.printing import Printer
from exactrlv.files.json_output import json_pieces, to_data

commands = typer.Typer()

Quantity = Annotated[
    str,
    typer.Argument(
        metavar="QUANTITY",
        help="With a FILE: backorders, in_repair, lru_wait or sru_wait. Without, in m and s: "
        "lru_count, fixed_backorders, sru_count, no_wait, wait_probability or mean_sru_wait.",
    ),
]
MaybeFile = Annotated[Path | None, typer.Argument(metavar="FILE", help="A problem file.")]
LruName = Annotated[str | None, typer.Option(metavar="NAME", help="The LRU, if there are several.")]
SruName = Annotated[str | None, typer.Option(metavar="NAME", help="The SRU, for sru_wait.")]
ZeroEpsilon = Annotated[
    bool, typer.Option("--zero-epsilon", help="A closed form's case ε = 0, in place of ε > 0.")
]


@commands.command(epilog=opt.examples("prove", "prove theorem-1 --show", "prove eq-4.14 --latex"))
def prove(
    ids: Annotated[list[str] | None, typer.Argument(metavar="ID", help="Default: all.")] = None,
    show: Annotated[bool, typer.Option("--show", help="Give the derivation step by step.")] = False,
    latex: Annotated[bool, typer.Option("--latex", help="Give it as a LaTeX document.")] = False,
    format: opt.OutputFormat = None,
    output: opt.Output = None,
) -> None:
    """Check the proofs of the paper's results, and its errata."""
    from exactrlv.symbolic.derivations import written_out
    from exactrlv.symbolic.proving import findings, summary

    printer = Printer(format, output)
    found = findings(ids or [])
    report = summary(found)
    if not (show or latex):
        printer.show(report)
    elif printer.chosen_format is opt.Format.json:
        printer.write(json_pieces({**to_data(report), "derivation": written_out(found, latex)}))
    else:
        printer.write([written_out(found, latex)])
    raise typer.Exit(0 if report.ok else 1)


@commands.command(
    epilog=opt.examples(
        "formula mean_sru_wait --language latex",
        "formula backorders problem.toml --lru LRU --stock LRU=2,1,4 --language python",
    )
)
def formula(
    quantity: Quantity,
    file: MaybeFile = None,
    stock: opt.Stocks = None,
    method: opt.Method = "exact",
    lru: LruName = None,
    sru: SruName = None,
    zero_epsilon: ZeroEpsilon = False,
    language: Annotated[
        str, typer.Option(metavar="NAME", help="text, latex, python or c.")
    ] = "text",
    derivatives: Annotated[
        bool, typer.Option("--derivatives", help="Also give ∂/∂p for each p as a formula.")
    ] = False,
    format: opt.OutputFormat = None,
    output: opt.Output = None,
    digits: opt.Digits = None,
    launch_interval: opt.LaunchInterval = None,
    maintenance_time: opt.MaintenanceTime = None,
    encoding: opt.Encoding = None,
    sheet: opt.Sheet = None,
) -> None:
    """A quantity as a formula, with its exact sensitivities."""
    from exactrlv import symbolic
    from exactrlv.cli.formula_output import print_formula

    printer = Printer(format, output, digits, source=file)
    problem = opt.load(file, launch_interval, maintenance_time, encoding, sheet) if file else None
    result = symbolic.formula(
        quantity,
        problem,
        opt.read_stocks(stock, problem),
        method,
        lru=lru,
        sru=sru,
        zero_epsilon=zero_epsilon,
    )
    print_formula(printer, result, language, derivatives)


@commands.command(
    context_settings={"ignore_unknown_options": True},  # a formula may start with a minus sign
    epilog=opt.examples(
        "verify no_wait '1 - Sum(C(m,k) * p^k * (1-p)^(m-k), (k,s,m))'",
        "verify backorders '2*p_l + 6*(p_1 + p_2)' problem.toml --lru LRU",
    ),
)
def verify(
    quantity: Quantity,
    text: Annotated[str, typer.Argument(metavar="FORMULA", help="It is parsed, never run.")],
    file: MaybeFile = None,
    stock: opt.Stocks = None,
    method: opt.Method = "exact",
    lru: LruName = None,
    sru: SruName = None,
    zero_epsilon: ZeroEpsilon = False,
    at: Annotated[
        str | None,
        typer.Option(metavar="VALUE", help="Of a distribution: this probability, not the mean."),
    ] = None,
    bound: Annotated[int, typer.Option(metavar="M", help="The greatest m to try.")] = 10,
    format: opt.OutputFormat = None,
    output: opt.Output = None,
    launch_interval: opt.LaunchInterval = None,
    maintenance_time: opt.MaintenanceTime = None,
    encoding: opt.Encoding = None,
    sheet: opt.Sheet = None,
) -> None:
    """Check your own formula: proved, bounded, refuted or unknown.

    The exit status is 0 if it is proved or bounded, and otherwise 1.
    """
    from exactrlv import symbolic

    printer = Printer(format, output, source=file)
    problem = opt.load(file, launch_interval, maintenance_time, encoding, sheet) if file else None
    verdict = symbolic.verify(
        quantity,
        text,
        problem,
        opt.read_stocks(stock, problem),
        method,
        lru=lru,
        sru=sru,
        zero_epsilon=zero_epsilon,
        at=at,
        bound=bound,
    )
    printer.show(verdict)
    raise typer.Exit(0 if verdict.status in ("proved", "bounded") else 1)
