"""The methods by name."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

from exactrlv.model.errors import InputError, quoted, require_choice
from exactrlv.model.problem import Family
from exactrlv.probability import exact, method1, method2
from exactrlv.probability.weights import InRepair

METHODS = ("exact", "method3", "method1", "method2", "poisson", "fcfs")

RATIONAL_METHODS: dict[str, Callable[[Family], InRepair]] = {
    "exact": exact.in_repair,
    "method1": method1.in_repair,
    "method2": method2.in_repair,
    "fcfs": partial(exact.in_repair, overtaking=True),
}


def method_name(method: object) -> str:
    """The checked name, with `method3` spelt `exact`."""
    require_choice("method", method, METHODS)
    return "exact" if method == "method3" else str(method)


@contextmanager
def naming(family: Family) -> Iterator[None]:
    """Name the family in any refusal from the work inside."""
    try:
        yield
    except InputError as error:
        place = f"LRU {quoted(family.name)}"
        named = (fault if fault.place else fault.within(place) for fault in error.faults)
        raise InputError(*named) from None
