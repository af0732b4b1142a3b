"""Points of cost against backorders: the undominated ones, and their convex minorant."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias, TypeVar

from exactrlv.model.numbers import BigRational
from exactrlv.model.stock import Levels

Exact: TypeAlias = Any  # an integer, a rational or, in the Poisson model, a Real
Candidate = TypeVar("Candidate", bound=tuple[Any, ...])  # cost, backorders, then a tie-break


class Point(NamedTuple):
    """One stock of one family."""

    cost: BigRational
    backorders: Exact
    levels: Levels


class Step(NamedTuple):
    """The move of a family to point `position` of its curve, at `rate` fall per unit cost."""

    rate: Exact
    family: int
    position: int


def undominated(candidates: Iterable[Candidate]) -> list[Candidate]:
    """By rising cost, each with fewer backorders than the last. Of equal ones, the smallest."""
    kept: list[Candidate] = []
    for candidate in sorted(candidates):
        if not kept or candidate[1] < kept[-1][1]:
            kept.append(candidate)
    return kept


def convex_minorant(candidates: Iterable[Candidate], *, corners_only: bool) -> list[Candidate]:
    """The candidates on the falling part of the greatest convex function below them all."""
    hull: list[Candidate] = []
    for right in undominated(candidates):
        while len(hull) > 1:
            left, middle = hull[-2:]
            by_middle = (left[1] - middle[1]) * (right[0] - left[0])
            by_chord = (left[1] - right[1]) * (middle[0] - left[0])
            if by_chord < by_middle or (by_middle == by_chord and not corners_only):
                break
            hull.pop()
        hull.append(right)
    return hull


def rate(left: Point, right: Point) -> Exact:
    """The fall in backorders per unit of cost."""
    return (left.backorders - right.backorders) / (right.cost - left.cost)


def merged_steps(curves: Sequence[Sequence[Point]]) -> list[Step]:
    """Marginal analysis over convex curves: all steps, steepest first, ties in file order."""
    steps = [
        Step(rate(*edge), family, position)
        for family, points in enumerate(curves)
        for position, edge in enumerate(pairwise(points), 1)
    ]
    return sorted(steps, key=lambda step: step.rate, reverse=True)
