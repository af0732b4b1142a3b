"""The letters that the proofs share."""

from exactrlv.symbolic.logic.terms import Function, integers, reals

a, d, h, i, j, k, m, n, s, u, x = integers("a d h i j k m n s u x")
J, K = integers("J K")
p, r, y, C, epsilon, tau_l = reals("p r y C epsilon tau_l")
gamma, p_l = reals("gamma p_l", constant=True)

q = 1 - p

remainder = (epsilon >= 0) & (epsilon < gamma)
chance = (p >= 0) & (p <= 1)

p_of = Function("p", [j], meaning="p_j, for any number of SRUs")
