"""The designed cases. A label is part of an id, so it keeps its name and its input for good."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import product
from typing import Any

from exactrlv.conformance.questions import Question, sru_question
from exactrlv.model.parts import LRU, SRU
from exactrlv.model.problem import Problem
from exactrlv.report.figure6 import TABLE_1

Labelled = Iterator[tuple[str, Question]]

METHODS = ("exact", "method1", "method2", "poisson", "fcfs")


def lru(
    repair: Any,
    *srus: Sequence[Any],
    p: Any = "0.5",
    cost: Any = 1000,
    check: Any = 5,
    name: str = "LRU",
) -> LRU:
    """An SRU is (p_j, Ĉ_j) or (p_j, Ĉ_j, c_j). A mapping of repair times means sent away."""
    parts = [
        SRU(f"{name}.{j}", failure_probability=sru[0], repair_time=sru[1], cost=(*sru, 100)[2])
        for j, sru in enumerate(srus, 1)
    ]
    time = {"repair_time_distribution" if isinstance(repair, Mapping) else "repair_time": repair}
    return LRU(name, failure_probability=p, cost=cost, check_time=check, srus=parts, **time)


def fleet(*lrus: LRU, interval: Any = 10, maintenance: Any = 30) -> Problem:
    """By default γ = 10 and τ_l = 25, as in Table 1."""
    return Problem(launch_interval=interval, maintenance_time=maintenance, lrus=lrus)


def at_stock(problem: Problem, levels: Sequence[int], methods: Sequence[str]) -> Iterator[Question]:
    """Every question about one family at one stock."""
    stock = {problem.lrus[0].name: tuple(levels)}
    yield Question("lru_wait", problem, stock)
    for op, method in product(("in_repair", "backorders"), methods):
        yield Question(op, problem, stock, method)


def _waits() -> Labelled:
    for time, stock in product((0, 9, 10, 11, 19, 20, 21, 30, 56), (0, 1, 2, 3)):
        yield f"time-{time}-stock-{stock}", sru_question(10, "0.3", time, stock)
    for time, stock in product((56, 60), (4, 5, 6, 7)):
        yield f"nearly-saturated-{time}-stock-{stock}", sru_question(10, "0.4", time, stock)
    for chance, time, stock in product((0, 1), (30, 34), (0, 1, 3)):
        yield f"chance-{chance}-time-{time}-stock-{stock}", sru_question(10, chance, time, stock)
    special: dict[str, tuple[Any, Any, Any, int]] = {
        "far-tail": (10, "0.01", 125, 9),
        "nearly-certain": (10, "0.999", 75, 2),
        "tiny-chance": (7, "1e-9", 30, 1),
        "long-window": (3, "0.2", 361, 22),
        "unit-interval": (1, "0.25", 5, 2),
        "quarters": ("2.5", "0.35", "8.25", 1),
        "tenths": ("0.7", "0.35", "2.5", 2),
        "tenths-on-boundary": ("0.1", "0.5", "0.3", 1),
        "thirds": ("10/3", "1/7", 16, 2),
    }
    for label, arguments in special.items():
        yield label, sru_question(*arguments)


_PUMP = {20: "0.25", 35: "0.5", 50: "0.25"}
_UNORDERED = [(f"0.0{1 + 7 * j % 5}", 5 + 37 * j % 61) for j in range(14)]


def _families() -> Iterator[tuple[str, Problem, Sequence[int]]]:
    for time in (0, 4, 5, 6, 14, 15, 16, 24, 25, 26, 34, 35, 36):
        yield f"lru-time-{time}", fleet(lru(time, ("0.3", 27), p="0.45")), (int(time > 30), 1)
    for time in (0, 2, 3, 4, 9, 10, 11, 12, 13, 14, 20, 23):
        yield f"sru-time-{time}", fleet(lru(42, ("0.3", time), ("0.15", 23))), (1, int(time > 4), 1)
    for time in (15, 25, 26, 44, 45, 46):
        yield f"no-srus-{time}", fleet(lru(time, p="0.3")), (int(time > 40),)
    for time in (14, 15, 16, 24, 25, 26, 35, 36):
        yield f"sent-away-{time}", fleet(lru({time: "0.6", 48: "0.4"}, p="0.35")), (time % 2,)
    for level in range(6):
        yield f"stock-{level}", fleet(lru(33, ("0.4", 36), p="0.6")), (max(0, 2 - level), level)
    for label, part, levels in [
        ("unequal-times", lru(42, ("0.1", 18), ("0.3", 33)), (1, 0, 1)),
        ("longest-first", lru(31, ("0.2", 44), ("0.1", 7), ("0.15", 25)), (1, 2, 0, 1)),
        ("both-boundaries", lru(45, ("0.5", 20)), (1, 1)),
        ("overtaking", lru(5, ("0.25", 45)), (0, 0)),
        ("overtaking-unequal", lru(2, ("0.2", 48), ("0.1", 9), ("0.3", 17), p="0.7"), (1, 0, 1, 0)),
        ("all-in-time", lru(3, ("0.25", 8)), (0, 0)),
        ("checked-first", lru(42, ("0.3", 27), check=0), (1, 1)),
        ("checked-last", lru(12, ("0.3", 27), check=30), (1, 1)),
        ("never-fails", lru(42, (0, 27), p=0), (0, 0)),
        ("sru-never-fails", lru(42, (0, 56), ("0.3", 27)), (1, 0, 1)),
        ("always-fails", lru(42, ("0.3", 27), p=1), (2, 1)),
        ("sru-always-fails", lru(42, (1, 27), p=1), (2, 1)),
        (
            "shares-sum-to-one",
            lru(33, *((p, 27) for p in ("0.2", "0.4", "0.3", "0.1")), p=1),
            (1, 1, 1, 0, 0),
        ),
        ("shares-sum-to-p", lru(33, ("0.1", 27), ("0.2", 27), p="0.3"), (1, 1, 0)),
        ("twins", lru(33, ("0.2", 27), ("0.2", 27)), (1, 1, 1)),
        ("ample-lrus", lru(42, ("0.3", 27)), (9, 0)),
        ("ample-srus", lru(62, ("0.3", 16)), (1, 40)),
        ("sent-away", lru(_PUMP), (1,)),
        ("sent-away-one-time", lru({47: 1}), (1,)),
        ("sent-away-halves", lru({"24.5": "0.2", "35.5": "0.5", "45.25": "0.3"}), (1,)),
        ("sent-away-in-time", lru({0: "0.5", 12: "0.5"}), (0,)),
        ("sent-away-always-fails", lru({8: "0.1", 31: "0.2", 64: "0.7"}, p=1), (2,)),
        ("sent-away-many-times", lru({9 * i + 21: "0.1" for i in range(10)}, p="0.4"), (3,)),
        ("far-tail-binomial", lru(145, p="0.01"), (9,)),
        ("far-tail-poisson", lru(35), (14,)),
        ("far-tail-srus", lru(42, ("0.004", 66), ("0.02", 66), p="0.03"), (4, 1, 2)),
        ("far-tail-sent-away", lru({40: "0.99", 130: "0.01"}, p="0.07"), (5,)),
        ("tiny-chances", lru(42, ("1e-7", 27), p="3e-7"), (0, 1)),
        ("nearly-certain", lru(72, ("0.998", 27), p="0.999"), (5, 1)),
        ("heavy-load", lru(118, ("0.7", 128), p="0.9"), (11, 6)),
        ("long-repair", lru(1998, p="0.3"), (70,)),
        ("long-sru-repair", lru(42, ("0.2", 396), ("0.1", 245)), (3, 7, 3)),
        ("long-sent-away", lru({100: "0.5", 260: "0.3", 555: "0.2"}, p="0.2"), (6,)),
        ("many-srus", lru(38, *_UNORDERED), (1, *(j * j % 3 for j in range(14)))),
        (
            "many-srus-one-time",
            lru(42, *((p, 36) for p, _ in _UNORDERED[:9])),
            (1, *(j % 3 for j in range(9))),
        ),
        ("mean-wait-whole", lru(42, ("0.1", 15)), (0, 0)),
        ("mean-wait-just-over", lru(42, ("0.1", 16)), (1, 0)),
        ("mean-wait-just-under", lru(42, ("0.1", 14)), (1, 0)),
        ("mean-wait-rounded-past", lru("42.25", ("0.1", 13)), (1, 0)),
        ("sevenths", lru(42, ("1/7", 27), ("2/7", 33), p="2/3"), (1, 1, 1)),
    ]:
        yield label, fleet(part), levels
    for label, interval, maintenance, part, levels in [
        ("unit-interval", 1, 3, lru(4, ("0.3", 3), check=1), (1, 1)),
        ("long-interval", 90, 30, lru(42, ("0.3", 156)), (1, 1)),
        ("odd-interval", 7, 20, lru(40, ("0.2", 19), ("0.25", 19), check=2), (2, 1, 0)),
        ("no-maintenance-time", 10, 0, lru(12, ("0.3", 27), check=0), (1, 1)),
        ("long-maintenance", 4, 45, lru(13, ("0.3", 37), p="0.4"), (0, 1)),
        ("quarters", "2.5", "7.75", lru("10.5", ("0.3", "6.25"), check="0.5"), (1, 1)),
        ("tenths-on-boundary", "0.1", "0.3", lru("0.4", ("0.3", "0.3"), check="0.1"), (1, 1)),
        ("thirds", "10/3", 9, lru("40/3", ("0.3", 8), check="1/2"), (1, 1)),
    ]:
        yield label, fleet(part, interval=interval, maintenance=maintenance), levels


_MIXED = fleet(
    lru(38, ("0.15", 27, 90), ("0.2", 14, 140), cost=700, name="Engine"),
    lru(_PUMP, p="0.2", cost=450, check=0, name="Pump"),
    lru(51, p="0.12", cost=260, check=12, name="Valve"),
    lru(9, ("0.3", 41, 55), p="0.35", cost=380, check=2, name="Radio"),
)


_SMALL_CHANGE = fleet(
    lru("10.5", ("0.2", "6.25", "2.75"), ("0.15", "4", "0.5"), cost="10.5", check="0.5"),
    lru({"7.5": "0.75", "12.75": "0.25"}, p="0.3", cost="7.25", check=0, name="Pump"),
    interval="2.5",
    maintenance="7.75",
)
# Two SRUs of one name are different parts, with separate stocks (assumption 3).
_ONE_SRU_NAME = fleet(
    *(
        replace(part, srus=(replace(part.srus[0], name="Card"),))
        for part in (lru(42, ("0.3", 27, 90), cost=500), lru(33, ("0.1", 38, 45), name="Other"))
    )
)


def _tradeoffs() -> Iterator[tuple[str, Problem, Sequence[int | str]]]:
    """Each with budgets: on a point of its curve, between two, and past the end."""
    missed = lru(4, ("0.0625", 2, 2), ("0.1875", 5, 11), p="0.25", cost=27, check=0)
    twins = (lru(42, ("0.3", 16, 120), cost=500, name=name) for name in ("Left", "Right"))
    idle = lru(42, (0, 27, 10), ("0.3", 2, 20), ("0.1", 27, 90), cost=400)
    yield "table-1", TABLE_1, (0, 299, 3000, 3900, 9000)
    yield "missed-corners", fleet(missed, interval=4, maintenance=1), (12, 30)
    yield "mixed-fleet", _MIXED, (500, 1777, 2600)
    yield "twin-families", fleet(*twins), (700, 1500)
    yield "twin-srus", fleet(lru(33, ("0.2", 27, 150), ("0.2", 27, 150))), (200, 1400)
    yield "idle-srus", fleet(idle), (100, 1500)
    yield "dear-srus", fleet(lru(33, ("0.05", 36, 130), ("0.4", 18, 310), cost=280)), (600, 850)
    yield "rare-and-slow", fleet(lru(33, ("0.02", 46, 60), ("0.45", 24, 170), cost=900)), (230,)
    yield "small-change", _SMALL_CHANGE, ("13.25", "13.5", "24.75")
    yield "one-sru-name", _ONE_SRU_NAME, (350, 1300)
    five = [("0.12", 17, 40), ("0.03", 17, 15), ("0.2", 17, 95), ("0.07", 17, 110), ("0.1", 17, 33)]
    yield "five-srus", fleet(lru(32, *five, p="0.6", cost=310)), (190, 600)
    certain, never = lru(42, (1, 16, 70), p=1, cost=200), lru(42, p=0, cost=1, name="Idle")
    yield "certain-and-never", fleet(never, certain), (300,)
    yield "sent-away", fleet(lru(_PUMP)), (1999,)
    yield "nothing-to-buy", fleet(lru(20, ("0.3", 4))), (500,)
    yield "far-tail", fleet(lru(78, p="0.03", cost=10)), (45,)


def designed() -> Labelled:
    yield from _waits()
    for levels in ((0, 0, 0), (0, 1, 3), (1, 0, 2), (2, 1, 4), (3, 2, 4), (2, 5, 6), (2, 6, 6)):
        for question in at_stock(TABLE_1, levels, (*METHODS, "method3")):
            yield "table-1-stock-" + "-".join(map(str, levels)), question
    for label, problem, stock in _families():
        yield from ((label, question) for question in at_stock(problem, stock, METHODS))
    stocks: dict[str, dict[str, tuple[int, ...]]] = {
        "empty": {},
        "stocked": {"Engine": (1, 1, 0), "Pump": (1,), "Valve": (2,), "Radio": (0, 1)},
    }
    for (label, held), method in product(stocks.items(), METHODS):
        yield f"mixed-fleet-{label}", Question("backorders", _MIXED, held, method)
    for method in METHODS:
        yield (
            "one-sru-name",
            Question("backorders", _ONE_SRU_NAME, {"LRU": (1, 2), "Other": (0, 1)}, method),
        )
    for label, problem, budgets in _tradeoffs():
        for method, search in product(METHODS, ("paper", "optimal")):
            if method != "poisson" and (search == "paper" or method in ("exact", "fcfs")):
                yield label, Question("curve", problem, {}, method, search)
        for amount in budgets:
            budget = Fraction(amount)
            yield f"{label}-budget-{amount}", Question("solve", problem, budget=budget)
            for method in ("exact", "poisson"):
                yield (
                    f"{label}-budget-{amount}",
                    Question("curve", problem, {}, method, budget=budget),
                )
    yield "table-1", Question("curve", TABLE_1, {}, "method3")
    for method in ("method1", "method2"):
        yield "table-1", Question("curve", TABLE_1, {}, method, "optimal")
