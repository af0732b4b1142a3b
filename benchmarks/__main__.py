"""python -m benchmarks [--seed N] [NAME ...]"""

import argparse
import os
import platform
import random

from benchmarks import fleets, optima, speed

BENCHMARKS = {
    benchmark.__name__: benchmark
    for benchmark in (
        speed.distribution,
        speed.family_curve,
        optima.optimal_curve,
        optima.solve,
        fleets.fleet,
        fleets.jobs,
        fleets.unrelated,
    )
}

parser = argparse.ArgumentParser(description="Speed and size, as ratios within one run.")
parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(BENCHMARKS))
parser.add_argument("--seed", type=int, default=random.randrange(10**6), help="default: fresh")
options = parser.parse_args()
if unknown := set(options.names) - set(BENCHMARKS):
    parser.error(f"no benchmark is named {', '.join(unknown)}")

print(
    f"Seed {options.seed}, Python {platform.python_version()}, "
    f"{platform.machine()}, {os.cpu_count()} cores"
)
for name in options.names or BENCHMARKS:
    BENCHMARKS[name](random.Random(f"{options.seed} {name}"))
