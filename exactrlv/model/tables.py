"""How a result describes itself as tables, for terminals, CSV files and notebooks."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields
from fractions import Fraction
from html import escape
from itertools import islice
from typing import TypeAlias

from exactrlv.model.decimals import decimal_text, exact_text
from exactrlv.model.enclosure import Enclosure, midpoint

Cell: TypeAlias = str | int | Fraction | Enclosure | None

READING_DIGITS = 10
_READABLE_BITS = 160  # of a fraction: about 48 digits
_NOTEBOOK_ROWS = 200


@dataclass(frozen=True)
class Table:
    """Rows of cells. A `str` cell is always text; `rows` may be a generator, read once.

    Each column named in `exact` is shown twice: as a decimal, and as the exact value.
    """

    title: str
    columns: Sequence[str]
    rows: Iterable[Sequence[Cell]]
    exact: Sequence[str] = ()
    note: str = ""

    def headings(self) -> list[str]:
        """The column headings for people."""
        return [
            heading
            for name in self.columns
            for heading in (name.replace("_", " "), *(["exactly"] if name in self.exact else []))
        ]

    def lines(self, digits: int = READING_DIGITS) -> Iterator[list[str]]:
        """The rows for people, to go under `headings`."""
        for row in self.rows:
            line = []
            for name, cell in zip(self.columns, row, strict=True):
                line.append(cell_text(cell, digits))
                if name in self.exact:
                    line.append(_exact_for_reading(cell))
            yield line


def records_table(kind: type, records: Iterable[object]) -> Table:
    """A row for each dataclass instance, and a column for each field of their `kind`."""
    columns = [field.name for field in fields(kind)]
    return Table("", columns, [[getattr(record, name) for name in columns] for record in records])


def cell_text(cell: Cell, digits: int) -> str:
    """A cell as text. Whole numbers are never rounded."""
    if cell is None or isinstance(cell, str):
        return cell or ""
    if isinstance(cell, Enclosure):
        return decimal_text(midpoint(cell), min(digits, cell.digits))
    return exact_text(cell) if cell.denominator == 1 else decimal_text(cell, digits)


def _exact_for_reading(cell: Cell) -> str:
    if cell is None or isinstance(cell, str):
        return ""
    if isinstance(cell, Enclosure):
        return _exact_for_reading(cell.lower) if cell.lower == cell.upper else "(not a fraction)"
    short = cell.numerator.bit_length() + cell.denominator.bit_length() <= _READABLE_BITS
    return exact_text(cell) if short else "(long: see JSON or CSV)"


class Tabular(ABC):
    """A result that can be shown as tables."""

    @abstractmethod
    def _tables(self) -> list[Table]:
        """The tables for people."""

    def _sheet(self) -> Table:
        """The one table that a CSV file holds."""
        return self._tables()[0]

    def _repr_html_(self) -> str:
        return "\n".join(map(_html, self._tables()))


def _html(table: Table) -> str:
    def row(tag: str, texts: Iterable[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(text)}</{tag}>" for text in texts) + "</tr>"

    lines = list(islice(table.lines(), _NOTEBOOK_ROWS + 1))
    if len(lines) > _NOTEBOOK_ROWS:
        lines[-1] = ["…"] * len(lines[-1])
    # The classes keep MathJax from typesetting a name that holds dollar signs.
    return (
        '<div class="tex2jax_ignore mathjax_ignore">'
        f"<table><caption>{escape(table.title)}</caption>{row('th', table.headings())}"
        + "".join(row("td", line) for line in lines)
        + f"</table><p>{escape(table.note)}</p></div>"
    )
