"""A fixture case: a request, its right answer, and what it exercises."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from exactrlv.conformance.outputs import Output, read_output
from exactrlv.conformance.questions import FIELDS, OPS, Question, read_question
from exactrlv.conformance.reference import expected_output
from exactrlv.conformance.tags import TAGS, equations_of, tags_of
from exactrlv.model.errors import Faults, InputError, require_choice
from exactrlv.probability.methods import METHODS


@dataclass(frozen=True)
class Case:
    """Its fields are those of the JSON form, as `json.loads` gives them."""

    id: str
    op: str
    input: dict[str, Any]
    expected: dict[str, Any]
    tags: list[str]
    equations: list[str]

    @property
    def request(self) -> dict[str, Any]:
        """What an audited program is sent."""
        return {"id": self.id, "op": self.op, "input": self.input}

    @cached_property
    def _question(self) -> Question:
        return read_question(self.op, self.input)

    @cached_property
    def _output(self) -> Output:
        return read_output(self._question, self.expected)


def make_case(label: str, question: Question, *, random: bool = False) -> Case:
    """The id depends on this case alone, so adding others never changes it."""
    data, expected = question.to_input(), expected_output(question)
    named = [data[name] for name in ("method", "search") if name in FIELDS[question.op]]
    fractions = any(_strings_for_numbers(data))
    tags = tags_of(question, read_output(question, expected), fractions=fractions, random=random)
    case_id = "/".join([question.op, label, *named])
    return Case(case_id, question.op, data, expected, tags, equations_of(question))


def _strings_for_numbers(data: Any) -> Iterator[bool]:
    for key, value in data.items() if isinstance(data, Mapping) else enumerate(data):
        if key == "repair_time_distribution":
            yield any("/" in time for time in value)
        if isinstance(value, Mapping | list):
            yield from _strings_for_numbers(value)
        elif isinstance(value, str):
            yield key not in ("name", "method", "search")


def select(
    cases: Iterable[Case],
    *,
    tags: Sequence[str] = (),
    skip_tags: Sequence[str] = (),
    ops: Sequence[str] = (),
    methods: Sequence[str] = (),
    ids: Sequence[str] = (),
) -> list[Case]:
    """The cases that match one entry of each list given, and have none of `skip_tags`.

    A case of an op without a method counts as `exact`.
    """
    every = list(cases)
    faults = Faults()
    for field, wanted, known in (
        ("tag", [*tags, *skip_tags], list(TAGS)),
        ("op", ops, OPS),
        ("method", methods, METHODS),
        ("case", ids, [case.id for case in every]),
    ):
        for name in wanted:
            faults.attempt(field, require_choice, field, name, known)
    faults.check()
    chosen = [
        case
        for case in every
        if (not tags or set(tags) & set(case.tags))
        and not set(skip_tags) & set(case.tags)
        and (not ops or case.op in ops)
        and (not methods or case.input.get("method", "exact") in methods)
        and (not ids or case.id in ids)
    ]
    if not chosen:
        raise InputError("no case matches the selection")
    return chosen
