"""Stocks: how many spares of each part are held."""

from collections.abc import Iterable, Mapping, Sequence, Set
from fractions import Fraction
from typing import TypeAlias

from exactrlv.model import limits
from exactrlv.model.errors import Faults, InputError, quoted
from exactrlv.model.numbers import over_common_denominator, whole_number
from exactrlv.model.problem import Family, Problem

Stock: TypeAlias = Mapping[str, Sequence[int]]
"""An LRU's name → [s_l, s_1, …, s_J]. Families left out hold nothing."""

Levels: TypeAlias = tuple[int, ...]


def stock_level(value: object) -> int:
    return whole_number(value, 0, limits.STOCK)


def full_stock(problem: Problem, stock: Mapping[str, object] | None) -> dict[str, Levels]:
    """The checked levels of every family, in the problem's order."""
    if not isinstance(stock, Mapping | None):
        raise InputError("stock: must map each LRU's name to its levels [s_l, s_1, …]")
    given = stock or {}
    names = {family.name for family in problem.families}
    faults = Faults()
    for name in given:
        if name not in names:
            faults.attempt("stock", problem.family, name)
    levels = {}
    for family in problem.families:
        nothing = (0,) * len(family.costs)
        read = faults.attempt("", family_levels, family, given.get(family.name, nothing))
        levels[family.name] = read or nothing
    faults.check()
    return levels


def family_levels(family: Family, levels: object) -> Levels:
    """The checked levels (s_l, s_1, …, s_J)."""
    return _levels(family, levels, [family.name, *(sru.name for sru in family.srus)])


def sru_levels(family: Family, levels: object) -> Levels:
    """The checked levels (s_1, …, s_J)."""
    return _levels(family, levels, [sru.name for sru in family.srus])


def _levels(family: Family, levels: object, names: list[str]) -> Levels:
    faults = Faults(f"LRU {quoted(family.name)}")
    if not isinstance(levels, Iterable) or isinstance(levels, str | bytes | Mapping | Set):
        faults.add("stock", f"must be a list of levels, but is {quoted(levels)}")
        raise InputError(*faults.found)
    listed = list(levels)
    if len(listed) != len(names):
        faults.add(
            "stock",
            f"needs {len(names)} level{'' if len(names) == 1 else 's'} "
            f"({', '.join(map(quoted, names))}), but has {len(listed)}",
        )
    read = tuple(
        faults.attempt(f"stock of {quoted(name)}", stock_level, level) or 0
        for name, level in zip(names, listed, strict=False)
    )
    faults.check()
    return read


def investment(family: Family, levels: Sequence[int]) -> Fraction:
    """What a family's stock costs: its share of the left side of Eq. 3.3."""
    costs, scale = over_common_denominator(family.costs)
    return Fraction(sum(cost * level for cost, level in zip(costs, levels, strict=True)), scale)


def levels_text(levels: Sequence[int]) -> str:
    """Levels as `--stock` takes them."""
    return ",".join(map(str, levels))


def stock_text(stock: Stock) -> str:
    return " ".join(f"{name}={levels_text(levels)}" for name, levels in stock.items())
