"""The commands golden and audit."""

import sys
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Option

from exactrlv.cli import options as opt
from exactrlv.cli.printing import Printer, Written, check_destinations
from exactrlv.cli.running import progress_bar
from exactrlv.files.atomic import write_text
from exactrlv.files.decoding import decode, read_bytes
from exactrlv.model.errors import InputError, InputWarning, located, quoted

if TYPE_CHECKING:
    from exactrlv.conformance.subjects import Subject

commands = typer.Typer()

Seed = Annotated[int, Option(metavar="N", help="The seed of the random cases.")]
Tags = Annotated[
    list[str] | None, Option("--tag", metavar="TAG", help="Only cases with one of these tags.")
]
SkipTags = Annotated[
    list[str] | None, Option("--skip-tag", metavar="TAG", help="No case with this tag.")
]
Ops = Annotated[list[str] | None, Option("--op", metavar="OP", help="Only these ops.")]
Methods = Annotated[
    list[str] | None, Option("--method", metavar="NAME", help="Only these methods.")
]


@commands.command(
    epilog=opt.examples(
        "golden --out fixtures --tag paper",
        "golden --check fixtures",
        "golden problem.toml --stock LRU=2,1,4 --out my-fixtures",
    )
)
def golden(
    file: Annotated[
        Path | None,
        typer.Argument(metavar="FILE", help="Your own problem, in place of the default suite."),
    ] = None,
    out: Annotated[Path | None, Option(metavar="DIR", help="Write a suite here.")] = None,
    check: Annotated[Path | None, Option(metavar="DIR", help="Verify the suite here.")] = None,
    seed: Seed = 0,
    stock: opt.Stocks = None,
    tags: Tags = None,
    skip_tags: SkipTags = None,
    ops: Ops = None,
    methods: Methods = None,
    format: opt.OutputFormat = None,
    output: opt.Output = None,
    launch_interval: opt.LaunchInterval = None,
    maintenance_time: opt.MaintenanceTime = None,
    encoding: opt.Encoding = None,
    sheet: opt.Sheet = None,
) -> None:
    """Write golden fixtures, or verify stored ones."""
    from exactrlv import conformance

    printer = Printer(format, output, source=file)
    if check is not None and out is None and file is None:
        with progress_bar():
            result = conformance.check_suite(check)
        printer.show(result)
        raise typer.Exit(0 if result.ok else 1)
    if out is None or check is not None:
        raise InputError("give either --out DIR, perhaps with a problem, or --check DIR")
    problem = opt.load(file, launch_interval, maintenance_time, encoding, sheet) if file else None
    levels = opt.read_stocks(stock, problem)
    with progress_bar():
        every = (
            conformance.problem_cases(problem, [levels])
            if problem
            else conformance.default_cases(seed)
        )
        cases = conformance.select(
            every, tags=tags or (), skip_tags=skip_tags or (), ops=ops or (), methods=methods or ()
        )
        written = conformance.write_suite(cases, out, seed=None if problem else seed)
    replayed = sum("replayed" in case.tags for case in cases)
    printer.show(
        Written(written, f"{len(cases)} cases, of which {replayed} are confirmed by replay.")
    )


@commands.command(
    context_settings={"allow_interspersed_args": False},
    epilog=opt.examples(
        "audit -- node model.js",
        "audit --tag paper --junit report.xml --python model.py:answer",
        "audit --suite fixtures --replies replies.jsonl",
    ),
)
def audit(
    command: Annotated[
        list[str] | None,
        typer.Argument(metavar="COMMAND", help="It speaks JSON Lines. Put -- before it."),
    ] = None,
    replies: Annotated[
        Path | None,
        Option(metavar="FILE", help="Saved replies: JSON Lines, or values.csv filled in."),
    ] = None,
    python: Annotated[
        str | None,
        Option(metavar="FILE.py:NAME", help="A function (op, input) -> output; or MODULE:NAME."),
    ] = None,
    suite: Annotated[
        Path | None, Option(metavar="DIR", help="A stored suite, not the default one.")
    ] = None,
    fuzz: Annotated[
        int | None, Option(metavar="N", min=1, help="N random cases, not the default suite.")
    ] = None,
    seed: Seed = 0,
    tags: Tags = None,
    skip_tags: SkipTags = None,
    ops: Ops = None,
    methods: Methods = None,
    ids: Annotated[
        list[str] | None, Option("--case", metavar="ID", help="Only these cases.")
    ] = None,
    exact: Annotated[bool, Option("--exact", help="Allow no error at all.")] = False,
    rtol: Annotated[
        str | None, Option(metavar="R", help="Relative tolerance. Default: 1e-9.")
    ] = None,
    atol: Annotated[
        str | None, Option(metavar="A", help="Absolute tolerance. Default: 1e-13.")
    ] = None,
    knife_edge: Annotated[bool, Option("--knife-edge", help="Count knife-edge cases too.")] = False,
    known_failures: Annotated[
        Path | None, Option(metavar="FILE", help="Ids that may fail and must not pass, one a line.")
    ] = None,
    timeout: Annotated[str, Option(metavar="SECONDS", help="The time limit for a case.")] = "10",
    shrink: Annotated[bool, Option(help="Shrink a failure to a small input.")] = True,
    junit: Annotated[Path | None, Option(metavar="FILE", help="Also write JUnit XML.")] = None,
    format: opt.OutputFormat = None,
    output: opt.Output = None,
) -> None:
    """Find out whether another implementation is right, and if not, why."""
    from exactrlv import conformance

    subject = _subject(command, replies, python)
    scripts = [Path(word) for word in [*(command or ()), (python or "").rpartition(":")[0]] if word]
    check_destinations([output, junit], [replies, known_failures, *scripts])
    printer = Printer(format, output)
    if suite and fuzz:
        raise InputError("give --suite or --fuzz, not both")
    with progress_bar():
        if suite:
            every = conformance.read_suite(suite)
        else:
            every = (
                conformance.random_cases(fuzz, seed) if fuzz else conformance.default_cases(seed)
            )
        cases = conformance.select(
            every,
            tags=tags or (),
            skip_tags=skip_tags or (),
            ops=ops or (),
            methods=methods or (),
            ids=ids or (),
        )
        known = _known_failures(known_failures, {case.id for case in every})
        report = conformance.audit(
            subject,
            cases,
            exact=exact,
            rtol=rtol,
            atol=atol,
            timeout=timeout,
            knife_edge=knife_edge,
            known_failures=known,
            shrink=shrink,
        )
    if junit:
        write_text(junit, [conformance.junit_xml(report)])
    printer.show(report)
    raise typer.Exit(0 if report.ok else 1)


def _subject(command: list[str] | None, replies: Path | None, python: str | None) -> "Subject":
    if sum(map(bool, (command, replies, python))) != 1:
        raise InputError("give one of: -- COMMAND, --replies FILE, --python FILE.py:NAME")
    if python is None:
        return replies or command or []
    source, _, name = python.rpartition(":")
    if not (source and name):
        raise InputError(f"--python: {quoted(python)} must look like model.py:answer")
    if source.endswith(".py") and not Path(source).is_file():
        raise InputError(f"--python: there is no file {quoted(source)}")
    return [sys.executable, "-m", "exactrlv.conformance.serve", python]


def _known_failures(path: Path | None, ids: set[str]) -> list[str]:
    if path is None:
        return []
    with located(str(path)):
        lines = decode(read_bytes(path), str(path)).split("\n")
    listed = [name for line in lines if (name := line.partition("#")[0].strip())]
    for name in listed:
        if name not in ids:
            warnings.warn(f"{path}: no case has the id {quoted(name)}", InputWarning, stacklevel=1)
    return listed
