"""Random questions. The dice are SHA-256, so a seed means the same in any Python."""

import hashlib
from collections.abc import Sequence
from fractions import Fraction
from typing import TypeVar

from exactrlv.conformance.designed import METHODS, fleet, lru
from exactrlv.conformance.questions import SEARCHES, Question, sru_question
from exactrlv.model.parts import LRU

T = TypeVar("T")

_OPS = ("sru_wait", "lru_wait", *("in_repair", "backorders") * 3, "curve", "solve")


class _Dice:
    def __init__(self, seed: str) -> None:
        self._state = seed.encode()

    def roll(self, least: int, most: int) -> int:
        self._state = hashlib.sha256(self._state).digest()
        return least + int.from_bytes(self._state) % (most - least + 1)

    def pick(self, choices: Sequence[T]) -> T:
        return choices[self.roll(0, len(choices) - 1)]


def drawn(seed: int, index: int) -> Question:
    """Each question has its own dice, so asking for more leaves the earlier ones as they were."""
    dice = _Dice(f"{seed} {index}")
    op, interval = _OPS[index % len(_OPS)], dice.pick((1, 2, 3, 5, 7, 10, 14, 30))
    if op == "sru_wait":
        chance = Fraction(dice.roll(1, 999), 1000)
        return sru_question(interval, chance, dice.roll(0, 9 * interval), dice.roll(0, 5))
    searching = op in SEARCHES
    maintenance = dice.roll(0, 4 * interval)
    count = 1 if op in ("lru_wait", "in_repair") else dice.pick((1, 1, 2, 3))
    lrus = [_lru(dice, name, interval, maintenance, small=searching) for name in "ABC"[:count]]
    problem, method = fleet(*lrus, interval=interval, maintenance=maintenance), dice.pick(METHODS)
    if not searching:
        stock = {
            f.name: tuple(dice.pick((0, 0, 1, 1, 2, 3)) for _ in f.costs) for f in problem.families
        }
        return Question(op, problem, stock, "exact" if op == "lru_wait" else method)
    budget = Fraction(dice.roll(0, int(sum(2 * part.cost for part in lrus))))
    if op == "solve":
        return Question(op, problem, budget=budget)
    search = dice.pick(("paper", "optimal")) if method in ("exact", "fcfs") else "paper"
    return Question(
        op, problem, {}, method, search, budget if method == "poisson" or dice.roll(0, 1) else None
    )


def _lru(dice: _Dice, name: str, interval: int, maintenance: int, *, small: bool) -> LRU:
    def thousandths(parts: int, total: int) -> list[Fraction]:
        cuts = sorted(dice.roll(0, total) for _ in range(parts - 1))
        return [Fraction(b - a, 1000) for a, b in zip([0, *cuts], [*cuts, total], strict=True)]

    def quarters(least: int, most: int) -> Fraction:
        """Mostly whole; floats hold the others exactly too."""
        return dice.roll(least, most) + Fraction(dice.pick((0, 0, 0, 0, 0, 1, 2, 3)), 4)

    fails, cost, check = dice.roll(1, 999), quarters(100, 999), dice.roll(0, maintenance)
    longest, span = maintenance + 3 * interval, (3 if small else 6) * interval
    if dice.roll(0, 4) == 0:
        times = sorted({quarters(0, longest + interval) for _ in range(dice.roll(1, 4))})
        repair = dict(zip(times, thousandths(len(times), 1000), strict=True))
        return lru(repair, p=Fraction(fails, 1000), cost=cost, check=check, name=name)
    count, shared = dice.roll(0, 3 if small else 5), dice.pick((None, dice.roll(1, span)))
    chances = thousandths(count + dice.roll(0 if count else 1, 1), fails)[:count]
    srus = [(p, shared or quarters(0, span), quarters(10, 400)) for p in chances]
    return lru(
        quarters(0, longest), *srus, p=Fraction(fails, 1000), cost=cost, check=check, name=name
    )
