"""Method 1 (section 4.4.2): every failed LRU waits exactly ⌈E[w_l]⌉."""

from collections.abc import Sequence
from math import ceil

from exactrlv.model.problem import Family
from exactrlv.probability import exact
from exactrlv.probability.waiting import wait_savings
from exactrlv.probability.weights import InRepair, Weights, binomial
from exactrlv.probability.windows import window


def in_repair(family: Family) -> InRepair:
    """Bin(window(C_l + ⌈E[w_l]⌉), p_l). Without a wait to approximate, the exact N_l."""
    repair_time, fails = family.lru.repair_time, family.lru.failure_probability
    if repair_time is None or not fails:
        return exact.in_repair(family)
    savings = [wait_savings(sru, family.launch_interval) for sru in family.srus]

    def at(sru_stock: Sequence[int]) -> Weights:
        unsaved = sum(sum(each[level:]) for each, level in zip(savings, sru_stock, strict=True))
        return binomial(window(family, repair_time + int(ceil(unsaved / fails))), fails)  # noqa: RUF046

    return at
