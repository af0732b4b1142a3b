"""Small families for counterexamples and bounded checks."""

from exactrlv.model.numbers import NumberLike
from exactrlv.model.parts import LRU, SRU
from exactrlv.model.problem import Family, Problem


def one_problem(
    repair_time: int,
    *srus: tuple[NumberLike, ...],
    chance: NumberLike = "1/2",
    cost: int = 1,
    interval: int = 10,
    due: int = 25,
) -> Problem:
    """An SRU is (p_j, Ĉ_j), or (p_j, Ĉ_j, c_j)."""
    parts = [
        SRU(str(j), failure_probability=sru[0], repair_time=sru[1], cost=(*sru, 1)[2])
        for j, sru in enumerate(srus, 1)
    ]
    lru = LRU("LRU", failure_probability=chance, repair_time=repair_time, cost=cost, srus=parts)
    return Problem(launch_interval=interval, maintenance_time=due, lrus=[lru])


def one_family(
    repair_time: int, *srus: tuple[NumberLike, ...], interval: int = 10, due: int = 25
) -> Family:
    return one_problem(repair_time, *srus, interval=interval, due=due).families[0]
