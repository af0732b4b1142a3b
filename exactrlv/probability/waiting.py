"""How long a failed LRU waits for an SRU (section 4.4.1)."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil

from gmpy2 import comb, mpq

from exactrlv.model.distribution import Distribution
from exactrlv.model.numbers import BigRational, to_fraction
from exactrlv.model.parts import SRU
from exactrlv.model.problem import Family
from exactrlv.probability.weights import binomial, require_modest_size


def _earlier_checkpoints(sru: SRU, launch_interval: Fraction) -> int:
    """How many checkpoints before a diagnosis can have an SRU still in repair."""
    return max(0, ceil(sru.repair_time / launch_interval) - 1)


def sru_wait(sru: SRU, launch_interval: Fraction, stock: int) -> Distribution[Fraction]:
    """w_j. An LRU gets the SRU that failed `stock` failures before its own, once that is back."""
    if stock == 0:
        return Distribution({sru.repair_time: Fraction(1)})
    earlier = _earlier_checkpoints(sru, launch_interval)
    require_modest_size(earlier, earlier * sru.failure_probability.denominator.bit_length())
    p = mpq(sru.failure_probability)
    masses = {
        sru.repair_time - age * launch_interval: comb(age - 1, stock - 1)
        * p**stock
        * (1 - p) ** (age - stock)
        for age in range(stock, earlier + 1)
    }
    masses[Fraction(0)] = 1 - sum(masses.values())
    return Distribution((wait, to_fraction(mass)) for wait, mass in masses.items())


def mix_waits(family: Family, waits: Sequence[Distribution[Fraction]]) -> Distribution[Fraction]:
    """w_l from each w_j. An LRU that needs no SRU, or never fails, does not wait."""
    fails = family.lru.failure_probability
    shares = [sru.failure_probability / (fails or 1) for sru in family.srus]
    mixed = [
        (time, share * mass)
        for share, wait in zip(shares, waits, strict=True)
        for time, mass in wait.items()
    ]
    return Distribution([(Fraction(0), 1 - sum(shares, Fraction(0))), *mixed])


def lru_wait(family: Family, sru_stock: Sequence[int]) -> Distribution[Fraction]:
    """w_l, the wait of a failed LRU."""
    pairs = zip(family.srus, sru_stock, strict=True)
    return mix_waits(family, [sru_wait(sru, family.launch_interval, level) for sru, level in pairs])


def wait_savings(sru: SRU, launch_interval: Fraction) -> list[BigRational]:
    """By how much the first, second, … spare lowers p_j · E[w_j], for as long as it does.

    These are the differences of Eq. 4.14. They never rise, and they sum to p_j · Ĉ_j.
    """
    if not sru.failure_probability or not sru.repair_time:
        return []
    earlier = _earlier_checkpoints(sru, launch_interval)
    _, weights, denominator = binomial(earlier, sru.failure_probability)
    interval = mpq(launch_interval)
    last_stretch = (mpq(sru.repair_time) - earlier * interval) * mpq(sru.failure_probability)
    savings, above = [], denominator
    for weight in weights:
        above -= weight
        savings.append((last_stretch * weight + interval * above) / denominator)
    return savings
