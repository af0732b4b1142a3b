"""A small logic, and its checker.

Trusted: `terms`, `proof`, `solver`, `algebra` and `checker`. The rest only writes or shows proofs.
"""
