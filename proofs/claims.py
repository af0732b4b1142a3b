"""Every claim, in the order in which `exactrlv prove` lists them."""

from . import (
    convexity,
    corollary_1,
    corrections,
    counterexamples,
    eq_4_5,
    eq_4_14,
    eq_4_18,
    method_2,
    recurrence,
    theorem_1,
    windows,
)

CLAIMS = [
    *windows.CLAIMS,
    *eq_4_5.CLAIMS,
    *theorem_1.CLAIMS,
    *corollary_1.CLAIMS,
    *eq_4_14.CLAIMS,
    *eq_4_18.CLAIMS,
    *method_2.CLAIMS,
    *convexity.CLAIMS,
    *recurrence.CLAIMS,
    *corrections.CLAIMS,
    *counterexamples.CLAIMS,
]
