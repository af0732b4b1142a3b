"""The input of a case, as objects and as the JSON of the protocol."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, TypeVar

from exactrlv.files.problem_data import problem_from_data
from exactrlv.model.decimals import decimal_text, exact_text
from exactrlv.model.errors import InputError, checked, require_choice
from exactrlv.model.numbers import NumberLike, non_negative
from exactrlv.model.parts import LRU, SRU
from exactrlv.model.problem import Family, Problem
from exactrlv.model.stock import Levels, full_stock

T = TypeVar("T")

FIELDS = {
    "sru_wait": ("launch_interval", "failure_probability", "repair_time", "stock"),
    "lru_wait": ("problem", "stock"),
    "in_repair": ("problem", "stock", "method"),
    "backorders": ("problem", "stock", "method"),
    "curve": ("problem", "method", "search", "budget"),
    "solve": ("problem", "budget"),
}
OPS = tuple(FIELDS)
WAITS = ("sru_wait", "lru_wait")
SEARCHES = ("curve", "solve")


@dataclass(frozen=True)
class Question:
    """For `sru_wait`, the problem is only a carrier for its one SRU."""

    op: str
    problem: Problem
    stock: dict[str, Levels] = field(default_factory=dict)
    method: str = "exact"
    search: str = "paper"
    budget: Fraction | None = None

    @property
    def family(self) -> Family:
        return self.problem.families[0]

    def levels(self, family: Family) -> Levels:
        return self.stock.get(family.name, (0,) * len(family.costs))

    @property
    def sru_stock(self) -> Levels:
        return self.levels(self.family)[1:]

    def to_input(self) -> dict[str, Any]:
        if self.op == "sru_wait":
            (sru,) = self.family.srus
            numbers = (self.problem.launch_interval, sru.failure_probability, sru.repair_time)
            return dict(
                zip(FIELDS[self.op], (*map(_number, numbers), *self.sru_stock), strict=True)
            )
        every = {
            "problem": _problem_data(self.problem),
            "stock": {
                family.name: list(self.levels(family))
                for family in _unsorted(self.problem.families)
            },
            "method": self.method,
            "search": self.search,
            "budget": None if self.budget is None else _number(self.budget),
        }
        return {name: every[name] for name in FIELDS[self.op] if every[name] is not None}

    def digest(self) -> str:
        return hashlib.sha256(json.dumps([self.op, self.to_input()]).encode()).hexdigest()[:10]


def sru_question(
    interval: NumberLike, chance: NumberLike, time: NumberLike, stock: Any
) -> Question:
    sru = SRU("SRU", failure_probability=chance, repair_time=time, cost=1)
    lru = LRU("LRU", failure_probability=1, repair_time=0, cost=1, srus=[sru])
    problem = Problem(launch_interval=interval, maintenance_time=0, lrus=[lru])
    return Question("sru_wait", problem, full_stock(problem, {"LRU": [0, stock]}))


def read_question(op: str, data: Mapping[str, Any]) -> Question:
    require_choice("op", op, OPS)
    for name in FIELDS[op]:
        if name not in data and (op, name) != ("curve", "budget"):
            raise InputError(f"input: {name} is missing")
    if op == "sru_wait":
        return sru_question(*(data[name] for name in FIELDS[op]))
    problem = problem_from_data(data["problem"])
    return Question(
        op,
        problem,
        full_stock(problem, data.get("stock")),
        data.get("method", "exact"),
        data.get("search", "paper"),
        checked("budget", non_negative, data["budget"]) if "budget" in data else None,
    )


def short_text(value: Fraction | int) -> str:
    """A decimal that any parser reads without loss, if there is one; else `n/d`."""
    decimal = decimal_text(value, 15)
    fits = len(decimal.partition("e")[2].lstrip("-")) <= 2 and -(2**53) < value < 2**53
    return decimal if fits and Fraction(decimal) == value else exact_text(value)


def _number(value: Fraction) -> int | float | str:
    """The float only carries a decimal of up to 15 digits, which it prints back unchanged."""
    text = short_text(value)
    if "/" in text or abs(value) >= 2**53:
        return text
    return int(value) if value.denominator == 1 else float(text)


def _unsorted(items: Iterable[T]) -> list[T]:
    """The keys of a JSON object have no order, so a program must not get away with trusting it."""
    first, *rest = items
    return [*rest, first]


def _part_data(part: LRU | SRU) -> dict[str, Any]:
    data: dict[str, Any] = {"name": part.name}
    for name in ("failure_probability", "check_time", "repair_time", "cost"):
        if (value := getattr(part, name, None)) is not None:
            data[name] = _number(value)
    return data


def _problem_data(problem: Problem) -> dict[str, Any]:
    lrus = [_part_data(lru) for lru in problem.lrus]
    for data, lru in zip(lrus, problem.lrus, strict=True):
        if (times := lru.repair_time_distribution) is None:
            data["srus"] = list(map(_part_data, lru.srus))
        else:
            data["repair_time_distribution"] = {
                short_text(t): _number(times[t]) for t in _unsorted(times)
            }
    return {
        "launch_interval": _number(problem.launch_interval),
        "maintenance_time": _number(problem.maintenance_time),
        "lrus": lrus,
    }
