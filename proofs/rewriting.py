"""Lemmas that `verify` uses, beside those of `process`, to bring a formula to a normal form."""

from exactrlv.symbolic.logic.functions import power
from exactrlv.symbolic.logic.tactics import by_algebra, by_induction
from exactrlv.symbolic.logic.terms import equal

from .process import count, fewer, fewer_step
from .symbols import k, n, p, s, y

power_positive = by_induction("powers are positive", y > 0, power(y, k) > 0, k, 0, with_solver=True)

fewer_step_back = by_algebra(
    "one count fewer",
    n >= 0,
    equal(fewer(n, s, p), fewer(n, s + 1, p) - count(n, s, p)),
    fewer_step(),
)
fewer_checkpoints = by_algebra(
    "one checkpoint fewer",
    n >= 0,
    equal(fewer(n, s, p), fewer(n + 1, s, p) + p * count(n, s - 1, p)),
    fewer(n + 1, s, p),
    fewer_step(s=s - 1),
)
