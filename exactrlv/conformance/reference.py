"""The right answer to a question, and its confirmation by the replay."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from exactrlv import replay
from exactrlv.conformance.questions import WAITS, Question, short_text
from exactrlv.equations import poisson_mean
from exactrlv.files.json_output import to_data
from exactrlv.model.distribution import Distribution
from exactrlv.optimisation.optimum import solve
from exactrlv.optimisation.tradeoff import curve
from exactrlv.probability.evaluation import evaluate, total_backorders
from exactrlv.probability.waiting import sru_wait

_MOST_HISTORIES = 1_100


def expected_output(question: Question) -> dict[str, Any]:
    """In the JSON form of a fixture."""
    data: dict[str, Any] = to_data(_answer(question))
    return data


def _distribution(pmf: Mapping[Any, Any], mean: Any) -> dict[str, Any]:
    return {"pmf": {short_text(value): mass for value, mass in pmf.items()}, "mean": mean}


def _answer(question: Question) -> dict[str, Any]:
    op, problem, family, method = question.op, question.problem, question.family, question.method
    if op == "sru_wait":
        wait = sru_wait(family.srus[0], family.launch_interval, *question.sru_stock)
        return _distribution(wait, wait.mean)
    if op == "curve":
        return {"points": curve(problem, method, question.search, budget=question.budget).points}
    if op == "solve":
        best = solve(problem, question.budget)
        return {"investment": best.investment, "backorders": best.backorders, "stock": best.stock}
    if op == "backorders":
        return {"backorders": total_backorders(problem, question.stock, method)}
    result = evaluate(problem, question.stock, method).families[family.name]
    if op == "lru_wait":
        return _distribution(result.wait, result.mean_wait)
    if isinstance(result.in_repair, Distribution):
        return _distribution(result.in_repair, result.in_repair.mean)
    return _distribution(result.in_repair, poisson_mean(family, question.sru_stock))


def can_replay(question: Question) -> bool:
    if question.op in WAITS:
        longest = max((sru.repair_time for sru in question.family.srus), default=Fraction(0))
        return longest // question.problem.launch_interval < _MOST_HISTORIES.bit_length()
    return (
        question.op in ("in_repair", "backorders")
        and question.method in ("exact", "method3", "fcfs")
        and all(
            replay.history_count(family, question.method) <= _MOST_HISTORIES
            for family in question.problem.families
        )
    )


def replayed_output(question: Question) -> dict[str, Any]:
    """What `expected_output` must give, by the road that uses no formula."""
    family, method = question.family, question.method
    played: Distribution[Any]
    if question.op == "backorders":
        total = Fraction(0)
        for family in question.problem.families:
            levels = question.levels(family)
            if method == "fcfs":
                total += replay.late_vehicles(family, levels).mean
            else:
                total += replay.in_repair(family, levels[1:]).excess(levels[0])
        return {"backorders": to_data(total)}
    if question.op == "sru_wait":
        (sru,), (level,) = family.srus, question.sru_stock
        played = replay.sru_wait(
            family.launch_interval, sru.failure_probability, sru.repair_time, level
        )
    elif question.op == "lru_wait":
        played = replay.lru_wait(family, question.sru_stock)
    else:
        played = replay.in_repair(family, question.sru_stock, method)
    return dict(to_data(_distribution(played, played.mean)))
