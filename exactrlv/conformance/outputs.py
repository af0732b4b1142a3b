"""Reading an output, ours or a program's, into exact numbers. Anything odd is an InputError."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import Any, NamedTuple

from gmpy2 import mpq, mpz

from exactrlv.conformance.questions import Question
from exactrlv.model.enclosure import Enclosure, midpoint
from exactrlv.model.errors import InputError, checked, quoted
from exactrlv.model.numbers import exact_number, to_fraction
from exactrlv.model.stock import Levels, full_stock

# Unlike the numbers of a problem, an exact answer may run to many thousands of digits.
_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]{1,5}))?")
_RATIO = re.compile(r"(-?[0-9]+) ?/ ?(0*+[1-9][0-9]*)")
_MOST_ENTRIES = 1_000_000


class Placed(NamedTuple):
    """A point of a curve, or an optimum, with the stock of every family."""

    investment: Fraction
    backorders: Fraction
    stock: dict[str, Levels]


@dataclass(frozen=True)
class Output:
    numbers: dict[str, Fraction] = field(default_factory=dict)
    pmf: dict[Fraction, Fraction] = field(default_factory=dict)
    points: list[Placed] = field(default_factory=list)

    def all_values(self) -> Iterator[Fraction]:
        yield from (*self.numbers.values(), *self.pmf.values())
        yield from (point.backorders for point in self.points)


def read_output(question: Question, data: object) -> Output:
    if question.op == "solve":
        return Output(points=[_placed(question, data, {})])
    if question.op == "curve":
        points: list[Placed] = []
        for entry in _entries(_member(data, "points"), "points"):
            held = points[-1].stock if points else {}
            points.append(checked(f"points[{len(points)}]", _placed, question, entry, held))
        if not points:
            raise InputError("points: is empty")
        return Output(points=points)
    if question.op == "backorders":
        return Output({"backorders": _number_at(data, "backorders")})
    return Output({"mean": _number_at(data, "mean")}, _pmf(question, _member(data, "pmf")))


def read_number(value: Any) -> Fraction:
    """A JSON number, a string, the object that fixtures use, or one of Python's numbers."""
    if isinstance(value, Mapping):
        if "exact" not in value and "lower" in value and "upper" in value:
            return (_plain_number(value["lower"]) + _plain_number(value["upper"])) / 2
        value = value.get("exact", value.get("decimal", value))
    return _plain_number(value)


def _plain_number(value: Any) -> Fraction:
    if isinstance(value, Enclosure):
        return midpoint(value)
    if isinstance(value, Rational):
        return exact_number(value)
    text = str(value).strip() if isinstance(value, str | Decimal | Real) else ""
    if match := _RATIO.fullmatch(text):
        return to_fraction(mpq(mpz(match[1], 10), mpz(match[2], 10)))
    if match := _DECIMAL.fullmatch(text):
        sign, whole, decimals, exponent = match.groups("")
        size = mpz(whole + decimals, 10) * mpq(10) ** (int(exponent or 0) - len(decimals))
        return to_fraction(-size if sign == "-" else size)
    raise InputError(f"{quoted(value)} is not a finite number")


def _member(data: object, name: str) -> Any:
    if not isinstance(data, Mapping):
        raise InputError(f"{quoted(data)} is not an object")
    if name not in data:
        raise InputError(f"{name} is missing")
    return data[name]


def _number_at(data: object, name: str) -> Fraction:
    return checked(name, read_number, _member(data, name))


def _entries(value: Any, name: str) -> Sequence[Any]:
    listed = value.tolist() if hasattr(value, "tolist") else value  # a NumPy array
    if not isinstance(listed, Sequence) or isinstance(listed, str) or len(listed) > _MOST_ENTRIES:
        raise InputError(f"{name}: {quoted(value)} has the wrong form")
    return listed


def _pmf(question: Question, data: Any) -> dict[Fraction, Fraction]:
    if not isinstance(data, Mapping):
        if question.op != "in_repair":
            raise InputError("pmf: must be an object that maps each time to its probability")
        data = dict(enumerate(_entries(data, "pmf")))
    pmf: dict[Fraction, Fraction] = {}
    for key, mass in data.items():
        value = checked("a key of pmf", read_number, key)
        pmf[value] = pmf.get(value, 0) + checked(f"pmf[{quoted(key)}]", read_number, mass)
    return pmf


def _placed(question: Question, data: object, held: dict[str, Levels]) -> Placed:
    changed = _member(data, "stock")
    if not isinstance(changed, Mapping):
        raise InputError("stock: must map each LRU's name to its levels")
    checked_levels = full_stock(question.problem, changed)
    stock = {**checked_levels, **held, **{name: checked_levels[name] for name in changed}}
    return Placed(_number_at(data, "investment"), _number_at(data, "backorders"), stock)
