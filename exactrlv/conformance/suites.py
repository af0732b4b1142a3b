"""Suites of cases: the default one, fresh random ones, and those of a user's own problem."""

from collections.abc import Iterator, Sequence
from copy import deepcopy
from dataclasses import replace
from functools import cache

from exactrlv.conformance.cases import Case, make_case
from exactrlv.conformance.designed import METHODS, at_stock, designed
from exactrlv.conformance.drawn import drawn
from exactrlv.conformance.questions import Question, sru_question
from exactrlv.model.errors import checked
from exactrlv.model.numbers import whole_number
from exactrlv.model.problem import Problem
from exactrlv.model.stock import Stock, full_stock
from exactrlv.optimisation.tradeoff import curve

_RANDOM_CASES = 150
_MOST_RANDOM_CASES = 100_000
_MOST_SRUS_TO_SEARCH = 10


def default_cases(seed: int = 0) -> list[Case]:
    """The designed cases, then 150 drawn from the `seed`."""
    return deepcopy(list(_default_cases(seed)))


@cache
def _default_cases(seed: int) -> tuple[Case, ...]:
    return (*(make_case(*pair) for pair in designed()), *_drawn_cases(_RANDOM_CASES, seed, 0))


def random_cases(count: int, seed: int = 0) -> list[Case]:
    """`count` cases drawn from the `seed`, other than those that `default_cases` draws."""
    count = checked("count", whole_number, count, 1, _MOST_RANDOM_CASES)
    return _drawn_cases(count, seed, _MOST_RANDOM_CASES)


def _drawn_cases(count: int, seed: int, index: int) -> list[Case]:
    """Each is named after its input."""
    cases: dict[str, Case] = {}
    while len(cases) < count:
        question = drawn(seed, index)
        case = make_case(f"random-{question.digest()}", question, random=True)
        cases[case.id], index = case, index + 1
    return list(cases.values())


def problem_cases(problem: Problem, stocks: Sequence[Stock] = ()) -> list[Case]:
    """Cases for every op and method on one problem, at `stocks` and along its own curve."""
    unique = {question.digest(): question for question in _questions(problem, stocks)}
    return [make_case(f"own-{digest}", question) for digest, question in unique.items()]


def _questions(problem: Problem, stocks: Sequence[Stock]) -> Iterator[Question]:
    exact = curve(problem)
    marks = sorted({(len(exact.points) - 1) * quarter // 4 for quarter in range(5)})
    for given in (*stocks, *map(exact.stock_at, marks)):
        stock = full_stock(problem, given)
        yield from (Question("backorders", problem, stock, method) for method in METHODS)
        for lru in problem.lrus:
            yield from at_stock(replace(problem, lrus=(lru,)), stock[lru.name], METHODS)
            for sru, level in zip(lru.srus, stock[lru.name][1:], strict=True):
                yield sru_question(
                    problem.launch_interval, sru.failure_probability, sru.repair_time, level
                )
    last = curve(problem, "poisson").points[-1].investment
    for method in METHODS:
        yield Question("curve", problem, {}, method, budget=last if method == "poisson" else None)
    if all(len(lru.srus) <= _MOST_SRUS_TO_SEARCH for lru in problem.lrus):
        yield from (Question("curve", problem, {}, m, "optimal") for m in ("exact", "fcfs"))
        for quarter in (1, 2, 3):
            budget = exact.points[-1].investment * quarter / 4
            yield Question("solve", problem, budget=budget)
