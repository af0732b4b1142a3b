"""Whole runs of `exactrlv curve --format json` on large fleets."""

import hashlib
import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median_low
from typing import Any, NamedTuple

from benchmarks import instances
from benchmarks.measuring import report, require

# A small go-between, because a child's peak memory starts from its parent's.
_METER = """
import resource, subprocess, sys, time
started = time.perf_counter()
subprocess.check_call(sys.argv[1:])
print(time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output_megabytes: float
    digest: str

    def __str__(self) -> str:
        return (
            f"{self.seconds:.1f} s, {self.megabytes:,.0f} MB of memory, "
            f"{self.output_megabytes:,.0f} MB of JSON"
        )


def _run(problem: instances.Data, *options: str) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        source, output = Path(folder, "fleet.json"), Path(folder, "curve.json")
        source.write_text(json.dumps(problem))
        command = [sys.executable, "-m", "exactrlv", "curve", source, "-o", output, *options]
        seconds, peak = map(
            float, subprocess.check_output([sys.executable, "-c", _METER, *command]).split()
        )
        with output.open("rb") as file:
            digest = hashlib.file_digest(file, "sha256").hexdigest()
        peak /= 1e6 if sys.platform == "darwin" else 1e3
        return Run(seconds, peak, output.stat().st_size / 1e6, digest)


def _median_runs(*jobs: tuple[Any, ...]) -> list[Run]:
    """The jobs take turns, five times over, so that a slow spell of the machine hits them alike."""
    rounds = [[_run(*job) for job in jobs] for _ in range(5)]
    return [median_low(runs) for runs in zip(*rounds, strict=True)]


def fleet(rng: random.Random) -> None:
    small, large = instances.fleet(rng, 100, 20), instances.fleet(rng, 1000, 20)
    hundred, thousand, shared = _median_runs((small,), (large,), (large, "--jobs", "2"))
    growth = thousand.seconds / hundred.seconds
    report("100 families", str(hundred))
    report("1,000 families", str(thousand), thousand.megabytes < 1000, "< 1 GB")
    report("1,000 families against 100", f"{growth:.1f}× the time", growth <= 12, "≤ 12×")
    _report_sharing("1,000 families", thousand, shared)


def jobs(rng: random.Random) -> None:
    """The optimal search, where reading and writing are a small part of the work."""
    search = (instances.fleet(rng, 100, 8), "--search", "optimal")
    alone, shared = _median_runs(search, (*search, "--jobs", "2"))
    _report_sharing("optimal curve of 100 families", alone, shared)


def _report_sharing(what: str, alone: Run, shared: Run) -> None:
    require(shared.digest == alone.digest, "--jobs changes the output")
    gain = alone.seconds / shared.seconds
    figure = f"{gain:.2f}× ({shared.seconds:.1f} s against {alone.seconds:.1f} s)"
    report(f"--jobs 2 against 1, {what}", figure, gain >= 1.6, "≥ 1.6×")


def unrelated(rng: random.Random) -> None:
    """Each total holds every family's denominators, so the output grows with the square."""
    for families in (10, 100):
        run = _run(instances.fleet(rng, families, 20, unrelated=True))
        report(f"{families} families, unrelated denominators", str(run))
