"""The paper's model in floating point, on NumPy and SciPy: a subject for `exactrlv audit`.

    exactrlv audit -- python scipy_model.py
    exactrlv audit -- python scipy_model.py --mistake

It follows the paper's equations and uses nothing of exactrlv. It leaves out what the paper does:
unequal SRU repair times in Method 3, and overtaking. It has no curves or optima.
"""

import json
import sys
from collections import defaultdict
from fractions import Fraction
from itertools import combinations_with_replacement
from math import ceil, comb
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import stats

Data = dict[str, Any]
Pmf = NDArray[np.float64]

MISTAKE = "--mistake" in sys.argv  # pass Method 2 off as the exact method


def number(value: float | str) -> float:
    return float(Fraction(value))


def sru_wait(gamma: float, p: float, cycle: float, s: int) -> dict[float, float]:
    """Theorem 1."""
    m, epsilon = int(cycle // gamma), cycle % gamma
    if s == 0 or s > m:
        return {cycle if s == 0 else 0.0: 1.0}
    wait = {0.0: float(stats.binom.cdf(s - 1, m if epsilon > 0 else m - 1, p))}
    for k in range(0 if epsilon > 0 else 1, m - s + 1):
        wait[k * gamma + epsilon] = comb(m - k - 1, s - 1) * p**s * (1 - p) ** (m - k - s)
    return wait


class Family:
    def __init__(self, problem: Data, lru: Data, stock: Data) -> None:
        self.gamma = number(problem["launch_interval"])
        self.tau = number(problem["maintenance_time"]) - number(lru["check_time"])
        self.p = number(lru["failure_probability"])
        self.sent_away = "repair_time_distribution" in lru
        times = lru.get("repair_time_distribution") or {lru["repair_time"]: 1}
        self.times = {number(time): number(mass) for time, mass in times.items()}
        self.spares, *levels = stock[lru["name"]]
        self.srus = [
            (number(sru["failure_probability"]), number(sru["repair_time"]), s)
            for sru, s in zip(lru.get("srus", []), levels, strict=True)
        ]

    def wait(self) -> dict[float, float]:
        """Corollary 1."""
        wait: dict[float, float] = defaultdict(float)
        wait[0.0] = max(0.0, 1 - sum(p for p, _, _ in self.srus) / (self.p or 1))
        for p, cycle, s in self.srus:
            for time, mass in sru_wait(self.gamma, p, cycle, s).items():
                wait[time] += p / (self.p or 1) * mass
        return wait

    def checkpoints(self, cycle: float) -> int:
        """The number of trials in Eq. 4.1."""
        return max(0, ceil((cycle - self.tau) / self.gamma))

    def fixed_cycle(self, cycle: float) -> Pmf:
        n = self.checkpoints(cycle)
        return np.asarray(stats.binom.pmf(range(n + 1), n, self.p))

    def independent(self) -> Pmf:
        """Eq. 4.3, 4.4 and 4.6."""
        cycles = [(t + w, a * b) for t, a in self.times.items() for w, b in self.wait().items()]
        n = max(1, *(self.checkpoints(cycle) for cycle, _ in cycles))
        away = [sum(m for c, m in cycles if c > self.tau + u * self.gamma) for u in range(n)]
        return np.asarray(
            stats.poisson_binom.pmf(range(n + 1), np.minimum(1, self.p * np.array(away)))
        )

    def method3(self) -> Pmf:
        """Eq. 4.18."""
        (repair,), cycles = self.times, {cycle for _, cycle, _ in self.srus}
        if len(cycles) > 1:
            raise NotImplementedError
        n = self.checkpoints(repair + max(cycles, default=0)) - self.checkpoints(repair)
        if n == 0:
            return self.fixed_cycle(repair)
        chances, _, stock = zip(*self.srus, strict=True)
        kinds = len(chances) + 1
        draws = combinations_with_replacement(range(kinds), n)
        vectors = np.array([np.bincount(draw, minlength=kinds) for draw in draws])
        masses = stats.multinomial.pmf(vectors, n, [*chances, max(0.0, 1 - sum(chances))])
        waiting = np.bincount(np.maximum(vectors[:, :-1] - stock, 0).sum(axis=1), masses)
        return np.convolve(self.fixed_cycle(repair), waiting)

    def poisson(self) -> Pmf:
        """Eq. 5.1, where the paper gives it."""
        if min(self.times) < self.tau:
            raise NotImplementedError
        mean = self.p / self.gamma * sum(mass * (t - self.tau) for t, mass in self.times.items())
        mean += sum(excess(poisson_pmf(p / self.gamma * cycle), s) for p, cycle, s in self.srus)
        return poisson_pmf(mean)

    def in_repair(self, method: str) -> Pmf:
        if method == "fcfs":
            raise NotImplementedError
        if method == "poisson":
            return self.poisson()
        if method == "method2" or self.sent_away:
            return self.independent()
        if method == "method1":
            return self.fixed_cycle(min(self.times) + ceil(mean_of(self.wait())))
        return self.independent() if MISTAKE else self.method3()


def poisson_pmf(mean: float) -> Pmf:
    return np.asarray(stats.poisson.pmf(range(int(3 * mean) + 60), mean))


def excess(pmf: Pmf, s: int) -> float:
    """Eq. 3.1."""
    return float(np.maximum(np.arange(len(pmf)) - s, 0) @ pmf)


def mean_of(pmf: dict[float, float]) -> float:
    return sum(value * mass for value, mass in pmf.items())


def answer(op: str, data: Data) -> Data:
    if op in ("curve", "solve"):
        raise NotImplementedError
    if op == "sru_wait":
        gamma, p, cycle = (
            number(data[k]) for k in ("launch_interval", "failure_probability", "repair_time")
        )
        pmf = sru_wait(gamma, p, cycle, data["stock"])
        return {"pmf": pmf, "mean": mean_of(pmf)}
    families = [Family(data["problem"], lru, data["stock"]) for lru in data["problem"]["lrus"]]
    if op == "backorders":
        return {"backorders": sum(excess(f.in_repair(data["method"]), f.spares) for f in families)}
    (family,) = families
    pmf = (
        family.wait()
        if op == "lru_wait"
        else dict(enumerate(family.in_repair(data["method"]).tolist()))
    )
    return {"pmf": pmf, "mean": mean_of(pmf)}


if __name__ == "__main__":
    for request in map(json.loads, sys.stdin):
        try:
            reply: Data = {"output": answer(request["op"], request["input"])}
        except NotImplementedError:
            reply = {"unsupported": True}
        print(json.dumps({"id": request["id"], **reply}), flush=True)
