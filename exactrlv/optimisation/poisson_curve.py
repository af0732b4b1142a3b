"""The paper's search in the Poisson model, whose curve has no end."""

from fractions import Fraction
from itertools import count, pairwise, takewhile

from gmpy2 import mpq

from exactrlv.model.problem import Family
from exactrlv.model.stock import investment
from exactrlv.optimisation.family_curve import marginal_analysis
from exactrlv.optimisation.minorant import Point, convex_minorant, rate
from exactrlv.probability import poisson
from exactrlv.probability.reals import Real


def poisson_curve(family: Family, least_rate: Fraction) -> list[Point]:
    """The start of the endless curve: every step that saves at least `least_rate` per unit cost.

    Finitely many stocks settle this. E[D] falls by no more than E[N_l] does, so SRUs that lower
    E[N_l] at less than this rate are on no such step; nor is an LRU that saves less than this.
    """

    def paying(mean: Real, cost: Fraction) -> list[Real]:
        rates = (poisson.tail(mean, level) / cost for level in count())
        return list(takewhile(lambda own: own >= least_rate, rates))

    pairs = zip(poisson.sru_means(family), family.srus, strict=True)
    candidates = []
    for stock in marginal_analysis([paying(mean, sru.cost) for mean, sru in pairs]):
        mean = poisson.mean_in_repair(family, stock)
        for level in range(len(paying(mean, family.lru.cost)) + 1):
            levels = (level, *stock)
            cost = mpq(investment(family, levels))
            candidates.append(Point(cost, poisson.excess(mean, level), levels))
    hull = convex_minorant(candidates, corners_only=False)
    steep = takewhile(lambda edge: rate(*edge) >= least_rate, pairwise(hull))
    return [hull[0], *(right for _, right in steep)]
