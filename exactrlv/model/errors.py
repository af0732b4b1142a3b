"""The library's exceptions, and a way to report every fault of an input at once."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import ParamSpec, TypeVar

Args = ParamSpec("Args")
T = TypeVar("T")


@dataclass(frozen=True)
class Fault:
    """One thing wrong with an input: why, in which field, and where (a file, a part, a row)."""

    cause: str
    field: str = ""
    place: str = ""

    def __str__(self) -> str:
        return ": ".join(filter(None, (self.place, self.field, self.cause)))

    def within(self, place: str) -> "Fault":
        return replace(self, place=", ".join(filter(None, (place, self.place))))


class InputError(ValueError):
    """An input is wrong, ambiguous or past a limit. `faults` holds each cause."""

    def __init__(self, *faults: Fault | str) -> None:
        super().__init__(*faults)
        self.faults = tuple(Fault(each) if isinstance(each, str) else each for each in faults)

    def __str__(self) -> str:
        if len(self.faults) == 1:
            return str(self.faults[0])
        return "\n  ".join([f"{len(self.faults):,} faults:", *map(str, self.faults)])


class InputWarning(UserWarning):
    """An input is valid, but may not mean what its author thinks."""


class Faults:
    """Collects the faults of one place, so that a user can mend them all in one go."""

    def __init__(self, place: str = "") -> None:
        self.place = place
        self.found: list[Fault] = []

    def add(self, field: str, cause: str) -> None:
        self.found.append(Fault(cause, field, self.place))

    def attempt(
        self, field: str, read: Callable[Args, T], /, *args: Args.args, **kwargs: Args.kwargs
    ) -> T | None:
        """Return what `read` returns, or note its faults under `field` and return None."""
        try:
            return read(*args, **kwargs)
        except InputError as error:
            self.found += [
                replace(fault, field=fault.field or field).within(self.place)
                for fault in error.faults
            ]
            return None

    def adopt(
        self, build: Callable[Args, T], /, *args: Args.args, **kwargs: Args.kwargs
    ) -> T | None:
        """Like `attempt`, for faults that name their own field, and a place that ours replaces."""
        try:
            return build(*args, **kwargs)
        except InputError as error:
            self.found += [replace(fault, place=self.place) for fault in error.faults]
            return None

    def check(self) -> None:
        if self.found:
            raise InputError(*self.found)


def checked(field: str, read: Callable[Args, T], /, *args: Args.args, **kwargs: Args.kwargs) -> T:
    """Return what `read` returns; if it refuses, name the `field` in the error."""
    try:
        return read(*args, **kwargs)
    except InputError as error:
        named = (replace(fault, field=fault.field or field) for fault in error.faults)
        raise InputError(*named) from None


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` in front of each fault that the work inside finds."""
    try:
        yield
    except InputError as error:
        raise InputError(*(fault.within(place) for fault in error.faults)) from None


def quoted(value: object) -> str:
    """A user's value as it appears in a message: short, with control characters escaped."""
    try:
        text = repr(value)
    except (ValueError, RecursionError):  # an integer too long to print, or deep nesting
        return f"a very large {type(value).__name__}"
    return text if len(text) <= 80 else text[:76] + "…" + text[-1]


def suggestion(word: object, choices: Iterable[str]) -> str:
    """The end of a message about an unknown word: the likely spelling, or the choices."""
    known = list(choices)
    close = get_close_matches(word[:200], known, n=1) if isinstance(word, str) else []
    if close:
        return f"did you mean {quoted(close[0])}?"
    return "choose from " + ", ".join(map(quoted, known[:12])) + (", …" if known[12:] else "")


def require_choice(field: str, value: object, choices: Sequence[str]) -> None:
    if value not in choices:
        raise InputError(Fault(f"{quoted(value)} is unknown; {suggestion(value, choices)}", field))
