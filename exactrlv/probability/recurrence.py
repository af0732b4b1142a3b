"""The exact distribution of N_l for any SRU repair times, written plainly.

With X_j the failures of SRU j inside its window, N_l = Bin(start, p_l) + Σ_j [X_j − s_j]⁺. The
windows all begin at `start`, so they are nested. Take the SRUs from the shortest window to the
longest, and keep a polynomial in z (LRUs away) and y (checkpoints whose failure belongs to an SRU
not yet taken). Nothing is divided, so the probabilities may be Fractions or symbols.

`kernel.py` is the tuned twin of this file.
"""

from collections.abc import Iterable, Sequence
from math import comb
from typing import Any, TypeAlias

from exactrlv.probability.windows import Windows

Ring: TypeAlias = Any  # anything with +, − and ×
Powers: TypeAlias = tuple[int, int]  # of y and of z
Polynomial: TypeAlias = dict[Powers, Ring]


def in_repair(
    lru_chance: Ring, sru_chances: Sequence[Ring], windows: Windows, sru_stock: Sequence[int]
) -> dict[int, Ring]:
    """Pr[N_l = k] for each k. A negative `windows.start` gives the `fcfs` count."""
    state: Polynomial = {(0, 0): 1}
    for _ in range(windows.start):
        state = _times(state, [((0, 0), 1 - lru_chance), ((0, 1), lru_chance)])

    reached, to_come = windows.start, sum(sru_chances)
    for j in sorted(range(len(sru_chances)), key=lambda j: windows.ends[j]):
        for checkpoint in range(reached, windows.ends[j]):
            state = _times(state, _outcomes(checkpoint, lru_chance, to_come))
        state = _hand_out(state, sru_chances[j], sru_stock[j])
        reached, to_come = windows.ends[j], to_come - sru_chances[j]
    for checkpoint in range(reached, 0):
        state = _times(state, _outcomes(checkpoint, lru_chance, 0))
    return {away: mass for (set_aside, away), mass in state.items() if set_aside == 0}


def _outcomes(checkpoint: int, lru_chance: Ring, to_come: Ring) -> list[tuple[Powers, Ring]]:
    """One checkpoint's factor. `to_come` is the chance of a failure that is set aside."""
    if checkpoint >= 0:
        return [((1, 0), 1), ((0, 0), 1 - to_come)]
    # A later vehicle's unit counts −1, which a wait for its SRU cancels.
    return [((1, -1), 1), ((0, -1), lru_chance - to_come), ((0, 0), 1 - lru_chance)]


def _times(state: Polynomial, factor: list[tuple[Powers, Ring]]) -> Polynomial:
    return _collect(
        ((set_aside + more_aside, away + more_away), mass * chance)
        for (set_aside, away), mass in state.items()
        for (more_aside, more_away), chance in factor
    )


def _hand_out(state: Polynomial, chance: Ring, stock: int) -> Polynomial:
    """Give any number of the checkpoints set aside to one SRU; those past its stock wait."""
    return _collect(
        (
            (set_aside - failures, away + max(0, failures - stock)),
            mass * comb(set_aside, failures) * (chance**failures if failures else 1),
        )
        for (set_aside, away), mass in state.items()
        for failures in range(set_aside + 1)
    )


def _collect(terms: Iterable[tuple[Powers, Ring]]) -> Polynomial:
    total: Polynomial = {}
    for powers, coefficient in terms:
        total[powers] = total.get(powers, 0) + coefficient
    return total
