"""A short symbolic tour: python examples/formulas.py"""

from pathlib import Path

import exactrlv
from exactrlv import symbolic

problem = exactrlv.load(Path(__file__).with_name("table1.toml"))
stock = {"LRU": [2, 1, 4]}

# Table 1's E[D] as a polynomial in p_l, p_1 and p_2, and how it moves with each.
backorders = symbolic.formula("backorders", problem, stock)
print(symbolic.render(backorders))
print("At the table's values:", backorders.value)
print("Sensitivities:", {p: str(slope) for p, slope in backorders.sensitivities.items()})

# E[w_j] summed straight from Theorem 1 is Eq. 4.14, for every m and s. Without ε it is not.
mass = "binomial(m - k - 1, s - 1) * p**s * (1 - p)**(m - k - s)"
for wait in ("k*gamma + epsilon", "k*gamma"):
    verdict = symbolic.verify("mean_sru_wait", f"Sum(({wait}) * {mass}, (k, 0, m - s))")
    print(f"{verdict.status}: {verdict.detail}")

print(symbolic.prove("theorem-1").claims[0].status)
