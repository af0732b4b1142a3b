"""The Bernoulli checkpoint process: a part fails at each checkpoint with chance p, independently.

Each quantity is defined by conditioning on one checkpoint, and on nothing else. Its closed form
is then a lemma.
"""

from exactrlv.symbolic.logic.functions import choose, power
from exactrlv.symbolic.logic.proof import Case, Hint, Lemma, induct
from exactrlv.symbolic.logic.tactics import by_algebra, recursive_calls, telescope
from exactrlv.symbolic.logic.terms import TRUE, Function, Operand, Series, Term, equal, when

from .symbols import a, chance, k, n, p, q, s


def _over_checkpoints(name: str, with_none: Operand, meaning: str) -> Function:
    return Function(
        name,
        [n, s, p],
        lambda f: when(n <= 0, with_none, p * f(n - 1, s - 1, p) + q * f(n - 1, s, p)),
        measure=[n],
        meaning=meaning,
    )


count = _over_checkpoints("count", when(equal(s, 0), 1, 0), "Pr[s failures in n checkpoints]")
fewer = _over_checkpoints("fewer", when(s > 0, 1, 0), "Pr[fewer than s failures in n checkpoints]")
excess = _over_checkpoints("excess", when(s < 0, -s, 0), "E[(failures in n checkpoints − s)⁺]")

age = Function(
    "age",
    [a, s, p],
    lambda age: when(
        a <= 0,
        when(equal(a, 0) & equal(s, 0), 1, 0),
        when(s <= 0, 0, p * age(a - 1, s - 1, p) + q * age(a - 1, s, p)),
    ),
    measure=[a],
    meaning="Pr[the s-th latest earlier failure is a checkpoints old]",
)


def _by_conditioning(name: str, assumptions: Term, statement: Term) -> Lemma:
    """Induction on n: the last checkpoint has a failure (weight p) or none (weight 1 − p)."""
    calls = recursive_calls(statement)
    failed, sound = induct(n=n - 1, s=s - 1).times(p), induct(n=n - 1).times(q)
    cases = [
        Case("base case", equal(n, 0), calls, by_solver=True),
        Case("induction step", n > 0, [*calls, failed, sound], by_solver=statement.head != "="),
    ]
    return Lemma(name, (n >= 0) & assumptions, statement, cases, induction=[n])


count_outside = _by_conditioning("impossible counts", (s < 0) | (s > n), equal(count(n, s, p), 0))
count_not_negative = _by_conditioning("chances are not negative", chance, count(n, s, p) >= 0)
count_ratio = _by_conditioning(
    "neighbouring counts",
    TRUE,
    equal((s + 1) * q * count(n, s + 1, p), (n - s) * p * count(n, s, p)),
)
fewer_than_none = _by_conditioning("fewer than none", s <= 0, equal(fewer(n, s, p), 0))
fewer_than_all = _by_conditioning("fewer than too many", s > n, equal(fewer(n, s, p), 1))
fewer_at_most_one = _by_conditioning("chances are at most 1", chance, fewer(n, s, p) <= 1)
fewer_step = _by_conditioning(
    "one more count", TRUE, equal(fewer(n, s + 1, p), fewer(n, s, p) + count(n, s, p))
)
excess_none = _by_conditioning("no excess", s >= n, equal(excess(n, s, p), 0))
excess_mean = _by_conditioning("the mean count", s <= 0, equal(excess(n, s, p), n * p - s))
excess_step = _by_conditioning(
    "one spare fewer",
    TRUE,
    equal(excess(n, s, p), excess(n, s + 1, p) + 1 - fewer(n, s + 1, p)),
)
excess_growth = by_algebra(
    "one more checkpoint",
    n >= 0,
    equal(excess(n + 1, s, p), excess(n, s, p) + p * (1 - fewer(n, s, p))),
    excess(n + 1, s, p),
    excess_step(s=s - 1),
)


def binomial_term(trials: Operand, hits: Term) -> Term:
    return choose(trials, hits) * power(p, hits) * power(q, trials - hits)


_one_checkpoint: list[Hint] = [
    count(n, k, p),
    induct(n=n - 1, k=k - 1),
    induct(n=n - 1),
    choose(n, k),
    power(p, k),
    power(q, n - k),
]
binomial_law = Lemma(
    "the binomial law",
    n >= 0,
    equal(count(n, k, p), binomial_term(n, k)),
    [
        Case("out of range", (k < 0) | (k > n), [count_outside(s=k)]),
        Case("base case", equal(n, 0) & equal(k, 0)),
        Case("no failure", (n > 0) & equal(k, 0), _one_checkpoint),
        Case("only failures", (n > 0) & equal(k, n), _one_checkpoint),
        Case("induction step", (k > 0) & (k < n), _one_checkpoint),
    ],
    induction=[n],
)

binomial_sum = Series("binomial_sum", [n, s, p], k, s, binomial_term(n, k))
binomial_sums = telescope(
    "sums of binomial terms",
    (n >= 0) & (s <= a + 1),
    binomial_sum(n, s, p, a),
    fewer(n, a + 1, p) - fewer(n, s, p),
    certificate=lambda t: fewer(n, t, p),
    difference=lambda t: [fewer_step(s=t), binomial_law(k=t)],
)

age_by_count = Lemma(
    "the s-th failure",
    (a >= 1) & (s >= 1),
    equal(age(a, s, p), p * count(a - 1, s - 1, p)),
    [
        Case("base case, one spare", equal(a, 1) & equal(s, 1), [age(a, s, p)]),
        Case("base case, more spares", equal(a, 1) & (s > 1), [age(a, s, p)]),
        *(
            Case(
                f"induction step, {label}",
                (a > 1) & condition,
                [
                    age(a, s, p),
                    induct(a=a - 1, s=s - 1),
                    induct(a=a - 1),
                    count(a - 1, s - 1, p),
                    count_outside(n=a - 2, s=s - 2),
                ],
            )
            for label, condition in (("one spare", equal(s, 1)), ("more spares", s > 1))
        ),
    ],
    induction=[a],
)
age_by_fall = by_algebra(
    "the s-th failure ends a run of fewer",
    (a >= 1) & (s >= 1),
    equal(age(a, s, p), fewer(a - 1, s, p) - fewer(a, s, p)),
    age_by_count(),
    fewer(a, s, p),
    fewer_step(n=a - 1, s=s - 1),
)
age_too_young = Lemma(
    "s failures need s checkpoints",
    a < s,
    equal(age(a, s, p), 0),
    [
        Case("no checkpoint", a <= 0),
        Case("too few", a > 0, [age_by_count(), count_outside(n=a - 1, s=s - 1)]),
    ],
)
