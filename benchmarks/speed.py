"""Distributions and family curves, against icepool and the literal Eq. 4.18."""

import random

import exactrlv
from benchmarks import instances
from benchmarks.measuring import report_ratio, require, timed
from benchmarks.peer import Peer
from exactrlv import Distribution, Problem, equations
from exactrlv.optimisation.family_curve import sru_curve


def _ours(problem: Problem, sru_stock: list[int]) -> object:
    name = problem.lrus[0].name
    return exactrlv.evaluate(problem, {name: [0, *sru_stock]}).families[name].in_repair


def _by_icepool(problem: Problem, sru_stock: list[int]) -> object:
    return Peer(problem.families[0]).in_repair(sru_stock)


def _literally(problem: Problem, sru_stock: list[int]) -> object:
    return equations.in_repair_method3(problem.families[0], sru_stock)


def distribution(rng: random.Random) -> None:
    """Our time is that of a whole `evaluate`, which also checks the stock and finds the waits."""
    for what, rival, srus, checkpoints, one_time, floor in [
        ("icepool, 50 SRUs, 24 checkpoints", _by_icepool, 50, 24, True, 20),
        ("icepool, 12 SRUs, 10 checkpoints, unequal times", _by_icepool, 12, 10, False, None),
        ("literal Eq. 4.18, 8 SRUs, 8 checkpoints", _literally, 8, 8, True, None),
    ]:
        pairs = []
        for _ in range(9):
            problem = instances.family(rng, srus, checkpoints, one_time=one_time)
            stock = [rng.randint(0, 3) for _ in range(srus)]
            (ours, seconds), (theirs, slower) = (timed(f, problem, stock) for f in (_ours, rival))
            require(ours == theirs, "the distributions differ")
            pairs.append((seconds, slower))
        report_ratio(f"One distribution against {what}", pairs, floor)


def family_curve(rng: random.Random) -> None:
    """icepool gets the SRU stocks ready made, and only has to find their distributions."""

    def ours(problem: Problem) -> list[exactrlv.CurvePoint]:
        return list(exactrlv.curve(problem).points)

    def theirs(problem: Problem, stocks: list[tuple[int, ...]]) -> dict:
        peer = Peer(problem.families[0])
        return {stock: peer.in_repair(stock) for stock in stocks}

    pairs = []
    for _ in range(5):
        problem = instances.family(rng, 20, 12)
        points, seconds = timed(ours, problem)
        distributions, slower = timed(theirs, problem, list(sru_curve(problem.families[0])))
        for point in points:
            ((level, *stock),) = point.stock.values()
            expected = Distribution(distributions[tuple(stock)]).excess(level)
            require(point.backorders == expected, "a curve point differs")
        pairs.append((seconds, slower))
    report_ratio("Family curve against icepool, 20 SRUs, 12 checkpoints", pairs, 50)
