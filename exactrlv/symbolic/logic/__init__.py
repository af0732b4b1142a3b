"""A small logic, and its checker.

Trusted: `terms`, `functions`, `proof`, `solver`, `algebra` and `checker`. The rest only writes,
evaluates or shows proofs.
"""
