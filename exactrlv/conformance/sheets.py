"""A suite as flat CSV: the parts of each case, and one row for each expected value."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from exactrlv.conformance.cases import Case
from exactrlv.conformance.questions import short_text
from exactrlv.files.csv_output import as_text, csv_line
from exactrlv.model.parts import LRU, SRU

VALUE_COLUMNS = (
    *("id", "op", "method", "search", "budget", "tags", "quantity", "at", "family"),
    *("decimal", "exact", "lower", "upper", "reply"),
)
PART_COLUMNS = (
    *("id", "name", "parent", "failure_probability", "check_time", "repair_time", "cost"),
    *("launch_interval", "maintenance_time", "stock"),
)


def values_csv(cases: Sequence[Case]) -> Iterator[str]:
    yield csv_line(VALUE_COLUMNS)
    for case in cases:
        budget = case._question.budget
        shared = {
            "id": case.id,
            "op": case.op,
            "method": case.input.get("method", ""),
            "search": case.input.get("search", ""),
            "budget": "" if budget is None else short_text(budget),
            "tags": " ".join(case.tags),
        }
        for row in _values(case.expected):
            yield csv_line((shared | row).get(column, "") for column in VALUE_COLUMNS)


def _values(output: dict[str, Any], at: str = "") -> Iterator[dict[str, str]]:
    for quantity, value in output.items():
        if quantity == "points":
            for index, point in enumerate(value):
                yield from _values(point, str(index))
        elif quantity == "pmf":
            yield from ({"quantity": quantity, "at": key, **mass} for key, mass in value.items())
        elif quantity == "stock":
            for name, levels in value.items():
                text = " ".join(map(str, levels))
                row = {"quantity": quantity, "at": at, "family": as_text(name)}
                yield row | {"decimal": text, "exact": text}
        else:
            yield {"quantity": quantity, "at": at, **value}


def parts_csv(cases: Sequence[Case]) -> Iterator[str]:
    """The rows of one id are a parts table that `load` reads, with the stock beside each part."""
    yield csv_line(PART_COLUMNS)
    for case in cases:
        question = case._question
        schedule = (question.problem.launch_interval, question.problem.maintenance_time)
        for family in question.problem.families:
            parts: list[LRU | SRU] = [family.lru, *family.srus]
            for part, level in zip(parts, question.levels(family), strict=True):
                cells = [case.id, *_part_cells(part, family.lru), *map(short_text, schedule)]
                yield csv_line([*cells, str(level) if "stock" in case.input else ""])


def _part_cells(part: LRU | SRU, lru: LRU) -> list[str]:
    times: Mapping[Fraction, Fraction] = lru.repair_time_distribution or {}
    repair = " ".join(f"{short_text(time)}:{short_text(mass)}" for time, mass in times.items())
    return [
        as_text(part.name),
        "" if part is lru else as_text(lru.name),
        short_text(part.failure_probability),
        short_text(lru.check_time) if part is lru else "",
        repair if part.repair_time is None else short_text(part.repair_time),
        short_text(part.cost),
    ]
