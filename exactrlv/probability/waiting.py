"""How long a failed LRU waits for an SRU (section 4.4.1)."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from fractions import Fraction
from math import ceil

from gmpy2 import mpq, mpz

from exactrlv.model.distribution import Distribution
from exactrlv.model.numbers import BigRational, over_common_denominator, to_fraction
from exactrlv.model.parts import SRU
from exactrlv.model.problem import Family
from exactrlv.probability.weights import binomial, require_modest_size


def _earlier_checkpoints(repair_time: Fraction, launch_interval: Fraction) -> int:
    """How many checkpoints before a diagnosis can have an SRU still in repair."""
    return max(0, ceil(repair_time / launch_interval) - 1)


def sru_wait(sru: SRU, launch_interval: Fraction, stock: int) -> Distribution[Fraction]:
    """w_j, the wait of an LRU that needs this SRU."""
    return _mixture([(Fraction(1), sru, stock)], launch_interval)


def lru_wait(family: Family, sru_stock: Sequence[int]) -> Distribution[Fraction]:
    """w_l, the wait of a failed LRU. One that needs no SRU, or never fails, does not wait."""
    causes = [
        (sru.failure_probability / family.lru.failure_probability, sru, level)
        for sru, level in zip(family.srus, sru_stock, strict=True)
        if sru.failure_probability
    ]
    return _mixture(causes, family.launch_interval)


def _mixture(
    causes: Sequence[tuple[Fraction, SRU, int]], launch_interval: Fraction
) -> Distribution[Fraction]:
    """An LRU gets the SRU that failed `stock` failures before its own, once that is back.

    `causes` has each SRU's share of the failures, and its stock. SRUs with one repair time are
    added up in integers, by how many checkpoints old that earlier failure is.
    """
    shares, all_shares = over_common_denominator(share for share, _, _ in causes)
    by_time = defaultdict(list)
    for share, (_, sru, stock) in zip(shares, causes, strict=True):
        by_time[sru.repair_time].append((share, sru.failure_probability, stock))
    masses: dict[BigRational, BigRational] = defaultdict(mpq)
    for repair_time, group in by_time.items():
        earlier = _earlier_checkpoints(repair_time, launch_interval)
        hits, whole = over_common_denominator(chance for _, chance, _ in group)
        require_modest_size(earlier, earlier * whole.bit_length())
        by_age = [0] * (earlier + 1)
        for hit, (share, _, stock) in zip(hits, group, strict=True):
            weight = share * hit**stock if stock <= earlier else 0
            for age in range(stock, earlier + 1 if stock else 1):
                # share · C(age − 1, stock − 1) · hit^stock · miss^(age − stock)
                by_age[age] += weight
                weight = weight * (age * (whole - hit)) // (age - stock + 1)
        wait, interval, denominator = mpq(repair_time), mpq(launch_interval), mpz(all_shares)
        for weight in by_age:
            masses[wait] += mpq(weight, denominator)
            wait, denominator = wait - interval, denominator * whole
    masses[mpq(0)] += 1 - sum(masses.values())
    return Distribution((to_fraction(wait), to_fraction(mass)) for wait, mass in masses.items())


def wait_savings(sru: SRU, launch_interval: Fraction) -> list[BigRational]:
    """By how much the first, second, … spare lowers p_j · E[w_j], for as long as it does.

    These are the differences of Eq. 4.14. They never rise, and they sum to p_j · Ĉ_j.
    """
    if not sru.failure_probability or not sru.repair_time:
        return []
    earlier = _earlier_checkpoints(sru.repair_time, launch_interval)
    _, weights, denominator = binomial(earlier, sru.failure_probability)
    interval = mpq(launch_interval)
    last_stretch = (mpq(sru.repair_time) - earlier * interval) * mpq(sru.failure_probability)
    savings, above = [], denominator
    for weight in weights:
        above -= weight
        savings.append((last_stretch * weight + interval * above) / denominator)
    return savings


def mean_waits(family: Family) -> Callable[[Sequence[int]], Fraction]:
    """E[w_l] as a function of the SRU stock: what the spares not held would still save."""
    savings = [wait_savings(sru, family.launch_interval) for sru in family.srus]
    fails = mpq(family.lru.failure_probability or 1)  # if it is 0, there is nothing to save

    def at(sru_stock: Sequence[int]) -> Fraction:
        unsaved = sum(sum(own[level:]) for own, level in zip(savings, sru_stock, strict=True))
        return to_fraction(unsaved / fails)

    return at
