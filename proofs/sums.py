"""Exchanging two finite sums, proved anew for each summand that needs it."""

from exactrlv.symbolic.logic.tactics import by_induction
from exactrlv.symbolic.logic.terms import TRUE, Series, Term, bind, equal, integers

_A, _B = integers("A B")

Range = tuple[Term, int, Term]  # the index, its first value, and its weight


class Exchange:
    """Σ_i f(i) Σ_j g(j)·cell = Σ_j g(j) Σ_i f(i)·cell, as i runs to A and j to B."""

    def __init__(
        self, name: str, rows: Range, columns: Range, cell: Term, assumptions: Term = TRUE
    ) -> None:
        (i, first_i, f), (j, first_j, g) = rows, columns
        self.row = Series("row", [i], j, first_j, g * cell)
        self.column = Series("column", [j], i, first_i, f * cell)
        self.by_rows = Series("by_rows", [_B], i, first_i, f * self.row(i, _B))
        self.by_columns = Series("by_columns", [_A], j, first_j, g * self.column(j, _A))

        last_weight = f.substitute(bind([i], [_A]))
        one_row = by_induction(
            f"one more row for {name}",
            assumptions & (first_i <= _A),
            equal(
                self.by_columns(_A, _B),
                self.by_columns(_A - 1, _B) + last_weight * self.row(_A, _B),
            ),
            _B,
            first_j - 1,
            self.column(_B, _A),
        )
        no_rows = by_induction(
            f"no rows for {name}",
            assumptions & (first_i > _A),
            equal(self.by_columns(_A, _B), 0),
            _B,
            first_j - 1,
        )
        self.lemma = by_induction(
            name,
            assumptions & (first_j - 1 <= _B),
            equal(self.by_rows(_B, _A), self.by_columns(_A, _B)),
            _A,
            first_i - 1,
            one_row(),
            no_rows(),
        )
