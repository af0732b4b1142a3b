"""The model in symbols: formulas, checks of a user's formula, and proofs of the paper's results."""

from exactrlv.symbolic.derivations import derivation
from exactrlv.symbolic.formulas import Formula, formula
from exactrlv.symbolic.proving import ClaimResult, ProofReport, prove
from exactrlv.symbolic.rendering import render
from exactrlv.symbolic.verification import Verdict, verify

__all__ = [
    "ClaimResult",
    "Formula",
    "ProofReport",
    "Verdict",
    "derivation",
    "formula",
    "prove",
    "render",
    "verify",
]
