"""The two textbook laws that the paper builds on. Here 0⁰ = 1."""

from fractions import Fraction
from math import comb

from exactrlv.model.distribution import Distribution


def binomial(n: int, p: Fraction) -> Distribution[int]:
    return Distribution({k: comb(n, k) * p**k * (1 - p) ** (n - k) for k in range(n + 1)})


def independent_sum(first: Distribution[int], second: Distribution[int]) -> Distribution[int]:
    return Distribution((i + k, first[i] * second[k]) for i in first for k in second)
