"""The regimes that a case lies in, and the equations that it exercises."""

from collections.abc import Iterator
from fractions import Fraction
from math import ceil

from exactrlv.conformance.knife_edges import all_times, is_knife_edge
from exactrlv.conformance.outputs import Output
from exactrlv.conformance.questions import FIELDS, WAITS, Question
from exactrlv.conformance.reference import can_replay
from exactrlv.model.problem import Family

TAGS = {
    "paper": "Inside the regime that the paper works out in full. Start with these.",
    "extension": "Outside it: a case that the paper calls similar, or does not treat.",
    "large": "Has many SRUs or a long window, which a literal Eq. 4.6 or 4.18 may not finish.",
    "knife-edge": "Correct float code may differ here, so a float audit does not count a miss.",
    "fractions": 'Some inputs are strings such as "1/3".',
    "random": "Drawn from the seed, not designed.",
    "replayed": "Confirmed by a replay of every failure history.",
    "fleet": "Has more than one family.",
    "sent-away": "An LRU has a distribution of repair times.",
    "no-srus": "An in-house LRU has no SRUs.",
    "many-srus": "An LRU has more than 5 SRUs.",
    "long-window": "A repair spans more than 16 checkpoints.",
    "unequal-sru-times": "An LRU's SRUs differ in repair time, which Eq. 4.18 does not allow.",
    "late-check": "δ_l > 0, so τ_l is not τ.",
    "lru-boundary": "ε_l = 0: a repair without a wait ends exactly on a due date, and is in time.",
    "sru-boundary": "ε̂_j = 0: an SRU comes back exactly at a diagnosis, and is in time.",
    "sum-boundary": "C_l + Ĉ_j ends exactly on a due date.",
    "short-window": "An SRU's window has m̂_j checkpoints, not the m̂_j + 1 of section 4.4.4.",
    "short-repair": "A repair can take τ_l or less.",
    "overtaking": "A repair can take τ_l − γ or less, so fcfs differs from exact.",
    "short-sru-repair": "Ĉ_j ≤ γ.",
    "fractional-times": "Some time is not an integer.",
    "zero-probability": "A part never fails. Then 0⁰ = 1, and nothing may be divided by it.",
    "certain-failure": "A part always fails.",
    "other-failures": "Σ p_j < p_l: some LRU failures need no SRU.",
    "only-sru-failures": "Σ p_j = p_l, where a float difference can be negative.",
    "zero-stock": "An SRU has no spares, so an LRU waits for its own unit.",
    "saturated": "An SRU has so many spares that no LRU waits for it.",
    "far-tail": "An answer is below 1e-12, where 1 − x loses it.",
    "budget": "Has a budget. A point that costs exactly the budget is within it.",
}

_BEYOND_THE_PAPER = {
    *("unequal-sru-times", "lru-boundary", "sum-boundary", "short-window", "short-repair"),
    *("short-sru-repair", "fractional-times", "zero-probability", "certain-failure"),
    "other-failures",
}


def tags_of(question: Question, expected: Output, *, fractions: bool, random: bool) -> list[str]:
    found = {tag for family in question.problem.families for tag in _regimes(question, family)}
    beyond = found & _BEYOND_THE_PAPER or question.method == "fcfs" or question.search == "optimal"
    found.add("extension" if beyond else "paper")
    flags = {
        "large": bool(found & {"many-srus", "long-window"}),
        "knife-edge": is_knife_edge(question),
        "fractions": fractions,
        "random": random,
        "replayed": can_replay(question),
        "fleet": len(question.problem.lrus) > 1,
        "budget": question.budget is not None,
        # Every Poisson pmf is listed that far, so it says nothing of the case.
        "far-tail": (question.op, question.method) != ("in_repair", "poisson")
        and any(0 < value < Fraction(1, 10**12) for value in expected.all_values()),
    }
    return [tag for tag in TAGS if tag in found or flags.get(tag)]


def _regimes(question: Question, family: Family) -> Iterator[str]:
    gamma, srus, fails = family.launch_interval, family.srus, family.lru.failure_probability
    times = [sru.repair_time for sru in srus]
    chances = [sru.failure_probability for sru in srus]
    holds = {
        "many-srus": len(srus) > 5,
        "long-window": max(times, default=0) > 16 * gamma,
        "sru-boundary": any(time % gamma == 0 for time in times),
        "short-sru-repair": any(time <= gamma for time in times),
        "fractional-times": any(time.denominator > 1 for time in all_times(question, family)),
    }
    if "stock" in FIELDS[question.op]:
        levels = list(zip(question.levels(family)[1:], times, strict=True))
        holds["zero-stock"] = any(level == 0 for level, _ in levels)
        holds["saturated"] = any(level >= ceil(time / gamma) for level, time in levels)
    if question.op != "sru_wait":
        sent_away = family.lru.repair_time is None
        holds["sent-away"], holds["no-srus"] = sent_away, not sent_away and not srus
        holds["other-failures"] = bool(srus) and sum(chances) < fails
        holds["only-sru-failures"] = bool(srus) and sum(chances) == fails
        chances.append(fails)
    holds["zero-probability"], holds["certain-failure"] = 0 in chances, 1 in chances
    if question.op not in WAITS:
        beyond = [time - family.time_to_due for time in family.repair_times]
        spans = [ceil((beyond[0] + time) / gamma) - ceil(beyond[0] / gamma) for time in times]
        holds |= {
            "long-window": holds["long-window"] or max(map(abs, beyond)) > 16 * gamma,
            "unequal-sru-times": len(set(times)) > 1,
            "late-check": family.lru.check_time > 0,
            "lru-boundary": any(time % gamma == 0 for time in beyond),
            "sum-boundary": any((beyond[0] + time) % gamma == 0 for time in times),
            "short-window": any(n == time // gamma for n, time in zip(spans, times, strict=True)),
            "short-repair": beyond[0] <= 0,
            "overtaking": beyond[0] <= -gamma,
        }
    return (tag for tag, true in holds.items() if true)


_BY_METHOD = {
    "exact": ["4.3", "4.4", "4.17", "4.18"],
    "method1": ["4.1", "4.13", "4.14", "4.16"],
    "method2": ["4.3", "4.4", "4.6", "4.12", "4.15"],
}


def equations_of(question: Question) -> list[str]:
    """The numbers of the paper's equations."""
    found = set()
    for family in question.problem.families:
        if question.op in WAITS:
            for sru in family.srus:
                whole = sru.repair_time % family.launch_interval == 0
                found |= {"4.7", "4.14", *(("4.10", "4.11") if whole else ("4.8", "4.9"))}
            found |= {"4.12", "4.13"} if question.op == "lru_wait" else set()
        elif question.method == "poisson":
            found.add("5.1")
        elif family.lru.repair_time is None:
            found |= {"4.2", "4.3", "4.4", "4.6"}
        else:
            found |= set(
                _BY_METHOD.get(question.method, _BY_METHOD["exact"]) if family.srus else ["4.1"]
            )
    found |= {
        "in_repair": set() if question.method == "poisson" else {"4.5"},
        "backorders": {"2.1", "3.1", "3.2"},
        "curve": {"3.1", "3.2"},
        "solve": {"3.1", "3.2", "3.3", "3.4", "3.5"},
    }.get(question.op, set())
    return sorted(found, key=lambda number: tuple(map(int, number.split("."))))
