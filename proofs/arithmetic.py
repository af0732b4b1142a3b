"""Factorials and binomial coefficients, from their recursions."""

from exactrlv.symbolic.logic.functions import choose, factorial
from exactrlv.symbolic.logic.proof import Case, Lemma, induct
from exactrlv.symbolic.logic.tactics import by_induction
from exactrlv.symbolic.logic.terms import TRUE, equal

from .symbols import k, n

factorial_positive = by_induction(
    "factorials are positive", TRUE, factorial(n) > 0, n, 0, with_solver=True
)

_divisors = [factorial_positive(n=size) for size in (k, k - 1, n - k, n - k - 1)]

choose_by_factorials = Lemma(
    "binomial coefficients by factorials",
    (k >= 0) & (k <= n),
    equal(choose(n, k), factorial(n) / (factorial(k) * factorial(n - k))),
    [
        Case("left edge", equal(k, 0), _divisors),
        Case("right edge", equal(k, n), _divisors),
        Case(
            "induction step",
            (k > 0) & (k < n),
            [
                *_divisors,
                choose(n, k),
                induct(n=n - 1, k=k - 1),
                induct(n=n - 1),
                factorial(n),
                factorial(k),
                factorial(n - k),
            ],
        ),
    ],
    induction=[n],
)
