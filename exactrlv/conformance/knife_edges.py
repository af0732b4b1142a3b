"""Recognising the inputs on which correct floating-point code may fairly give another answer."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import pairwise, product
from math import ceil

from exactrlv.conformance.questions import WAITS, Question
from exactrlv.model.numbers import to_fraction
from exactrlv.model.problem import Family
from exactrlv.model.stock import Levels
from exactrlv.optimisation.family_curve import sru_curve, useful_levels
from exactrlv.probability.poisson import sru_means
from exactrlv.probability.waiting import mean_waits, wait_savings
from exactrlv.probability.windows import window

_HAIR = Fraction(1, 10**9)


def is_knife_edge(question: Question) -> bool:
    families = question.problem.families
    return (
        any(_time_on_edge(question, family) for family in families)
        or (question.method == "method1" and any(_ceiling_on_edge(question, f) for f in families))
        or (question.op == "curve" and any(_near_tie(question, family) for family in families))
        or (
            question.budget is not None
            and not all(_is_binary(c) for f in families for c in f.costs)
        )
    )


def _is_binary(value: Fraction) -> bool:
    """Whether a double holds it exactly, with room for sums."""
    return value.denominator.bit_count() == 1 and value.numerator.bit_length() <= 40


def all_times(question: Question, family: Family) -> Iterator[Fraction]:
    yield family.launch_interval
    yield from (sru.repair_time for sru in family.srus)
    if question.op not in WAITS:
        yield from (question.problem.maintenance_time, family.lru.check_time, *family.repair_times)


def _time_on_edge(question: Question, family: Family) -> bool:
    """A repair ends on a checkpoint, or within a hair of one, in times that floats round."""
    if all(map(_is_binary, all_times(question, family))) or question.method == "poisson":
        return False
    spans = [sru.repair_time for sru in family.srus if sru.repair_time]
    if question.op not in WAITS:
        cycles = product(family.repair_times, [Fraction(0), *spans])
        spans = spans + [own + wait - family.time_to_due for own, wait in cycles]
        if question.method == "method1":  # it adds a whole number to C_l
            longest = ceil(max((sru.repair_time for sru in family.srus), default=0))
            beyond = min(family.repair_times) - family.time_to_due
            spans += [beyond + wait for wait in range(min(longest, 1000) + 1)]
    intervals = (span / family.launch_interval for span in spans)
    return any(abs(count - round(count)) < _HAIR for count in intervals)


def _ceiling_on_edge(question: Question, family: Family) -> bool:
    """E[w_l] is within a hair of an integer, and the next integer gives another window."""
    if not family.srus or not family.lru.failure_probability:
        return False
    stocks: Iterable[Levels] = [question.levels(family)[1:]]
    if question.op == "curve":
        stocks = (
            sru_curve(family) if question.search == "paper" else product(*useful_levels(family))
        )
    for wait in map(mean_waits(family), stocks):
        ends = [min(family.repair_times) + ceil(wait + hair) for hair in (-_HAIR, _HAIR)]
        if window(family, ends[0]) != window(family, ends[1]):
            return True
    return False


def _near_tie(question: Question, family: Family) -> bool:
    """The paper's search has two different SRUs of all but equal merit, and its path forks."""
    if question.search != "paper":
        return False
    if question.method == "poisson":
        pairs = zip(sru_means(family), family.srus, strict=True)
        alike = {(mean, sru.cost) for mean, sru in pairs}
        # Every Poisson gain is 1/cost less a power of e, which a float loses if the mean is large.
        large = [cost for mean, cost in alike if mean > 15]
        return len(large) > len(set(large))
    kinds = {(s.failure_probability, s.repair_time, s.cost): s for s in family.srus}.values()
    rates = sorted(
        (to_fraction(saving) / sru.cost, kind)
        for kind, sru in enumerate(kinds)
        for saving in wait_savings(sru, family.launch_interval)
    )
    return any(
        first != second and higher - lower <= _HAIR * higher
        for (lower, first), (higher, second) in pairwise(rates)
    )
