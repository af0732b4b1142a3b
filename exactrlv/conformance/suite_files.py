"""A suite on disk: writing it, reading it back, and verifying it."""

import hashlib
import json
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from importlib.resources import files
from pathlib import Path
from typing import Any

from exactrlv.conformance.cases import Case
from exactrlv.conformance.reference import can_replay, expected_output, replayed_output
from exactrlv.conformance.sheets import parts_csv, values_csv
from exactrlv.conformance.tags import TAGS
from exactrlv.files.atomic import write_text
from exactrlv.files.decoding import decode, read_bytes
from exactrlv.model import limits
from exactrlv.model.errors import InputError, located, quoted
from exactrlv.model.tables import Table, Tabular

FORMAT, FORMAT_VERSION = "exactrlv-fixtures", 1
MANIFEST, CASES = "manifest.json", "cases.json"

Folder = str | os.PathLike[str]


@dataclass(frozen=True)
class SuiteCheck(Tabular):
    """How many `cases` were recomputed, how many also `replayed`, and what is wrong."""

    ok: bool
    cases: int
    replayed: int
    faults: list[str]

    def _tables(self) -> list[Table]:
        figures = [("sound" if self.ok else "NOT SOUND", self.cases, self.replayed)]
        faults = [Table("", ("fault",), [(fault,) for fault in self.faults])] if self.faults else []
        return [Table("", ("suite", "cases_recomputed", "also_replayed"), figures), *faults]


def write_suite(cases: Sequence[Case], folder: Folder, *, seed: int | None = None) -> list[str]:
    """Write the suite's files, and return their paths. `seed` is noted in the manifest.

    Each case tagged `replayed` is first confirmed by the replay.
    """
    if len({case.id for case in cases}) < len(cases) or not cases:
        raise InputError("a suite needs at least one case, and no id twice")
    place, texts = Path(folder), _texts(cases)
    _claim_folder(place, [*texts, MANIFEST])
    for case in cases:
        if "replayed" in case.tags and replayed_output(case._question) != case.expected:
            raise InputError(f"case {quoted(case.id)}: the replay gives another answer")
    manifest = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "seed": seed,
        "cases": len(cases),
        "sha256": {name: _checksum(text) for name, text in texts.items()},
        "tags": TAGS,
    }
    texts[MANIFEST] = json.dumps(manifest, indent=2) + "\n"
    for name, text in texts.items():
        write_text(place / name, [text])
    return [str(place / name) for name in texts]


def _texts(cases: Sequence[Case]) -> dict[str, str]:
    lines = (json.dumps({f.name: getattr(case, f.name) for f in fields(case)}) for case in cases)
    listed = ",\n".join(lines)
    return {
        CASES: f'{{"format_version": {FORMAT_VERSION}, "cases": [\n{listed}\n]}}\n',
        "schema.json": files(__package__).joinpath("schema.json").read_text(encoding="utf-8"),
        **_derived(cases),
    }


def _derived(cases: Sequence[Case]) -> dict[str, str]:
    return {
        "requests.jsonl": "".join(json.dumps(case.request) + "\n" for case in cases),
        "values.csv": "".join(values_csv(cases)),
        "parts.csv": "".join(parts_csv(cases)),
    }


def _claim_folder(place: Path, names: list[str]) -> None:
    """Only an untouched suite is overwritten: values.csv may hold someone's replies."""
    try:
        place.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{place}: cannot be made: {error.strerror}") from None
    present = [name for name in names if (place / name).exists()]
    checksums = _manifest(place)["sha256"] if MANIFEST in present else {}
    for name in present:
        if name != MANIFEST and checksums.get(name) != _checksum(_text(place / name)):
            raise InputError(
                f"{place / name}: is not as a suite left it; move it or use another folder"
            )


def _checksum(text: str) -> str:
    """Of the UTF-8 text with LF line ends, so that a checkout with CRLF still verifies."""
    return hashlib.sha256(text.replace("\r\n", "\n").replace("\r", "\n").encode()).hexdigest()


def _text(path: Path) -> str:
    with located(str(path)):
        return decode(read_bytes(path, limits.ALL_REPLY_BYTES), str(path))


def _json(path: Path) -> Any:
    text = _text(path)
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: is not valid JSON: {error}") from None


def _manifest(place: Path) -> dict[str, Any]:
    manifest = _json(place / MANIFEST)
    if not isinstance(manifest, dict) or manifest.get("format") != FORMAT:
        raise InputError(f"{place / MANIFEST}: is not the manifest of an exactrlv suite")
    if manifest.get("format_version") != FORMAT_VERSION:
        raise InputError(
            f"{place / MANIFEST}: has format_version {quoted(manifest.get('format_version'))}, "
            f"and this exactrlv reads {FORMAT_VERSION}"
        )
    if not isinstance(manifest.get("sha256"), dict):
        raise InputError(f"{place / MANIFEST}: sha256: must map each file to its checksum")
    return manifest


def _cases(place: Path) -> list[Case]:
    data = _json(place / CASES)
    kinds = {"id": str, "op": str, "input": dict, "expected": dict, "tags": list, "equations": list}
    entries = data.get("cases") if isinstance(data, dict) else None
    if not isinstance(entries, list) or not entries:
        raise InputError(f"{place / CASES}: holds no list of cases")
    cases = []
    for number, entry in enumerate(entries, 1):
        with located(f"{place / CASES}, case {number}"):
            for name, kind in kinds.items():
                if not isinstance(entry, dict) or not isinstance(entry.get(name), kind):
                    raise InputError(f"{name}: is missing or of the wrong kind")
            if not all(isinstance(tag, str) for tag in entry["tags"]):
                raise InputError("tags: must be text")
            case = Case(**{name: entry[name] for name in kinds})
            _ = case._output  # read now, so that a fault is reported with its place
        cases.append(case)
    return cases


def read_suite(folder: Folder) -> list[Case]:
    """The cases of a stored suite. They must match the manifest's checksum."""
    place = Path(folder)
    if _manifest(place)["sha256"].get(CASES) != _checksum(_text(place / CASES)):
        raise InputError(f"{place / CASES}: does not match its checksum in {MANIFEST}")
    return _cases(place)


def check_suite(folder: Folder) -> SuiteCheck:
    """Verify a stored suite's checksums, recompute every answer, and replay the small cases."""
    place = Path(folder)
    manifest = _manifest(place)
    try:
        cases, faults = _cases(place), []
    except InputError as error:
        cases, faults = [], [str(error)]
    if cases and manifest.get("cases") != len({case.id for case in cases}):
        faults.append(f"{MANIFEST}: its count of cases is wrong")
    faults += _file_faults(place, manifest["sha256"], cases)
    replayed = 0
    for case in cases:
        with located(f"case {quoted(case.id)}"):
            if expected_output(case._question) != case.expected:
                faults.append(f"{case.id}: the expected output is wrong")
            elif can_replay(case._question):
                replayed += 1
                if replayed_output(case._question) != case.expected:
                    faults.append(f"{case.id}: the replay gives another answer")
    return SuiteCheck(not faults, len(cases), replayed, faults)


def _file_faults(place: Path, checksums: dict[str, Any], cases: list[Case]) -> Iterator[str]:
    derived = _derived(cases)
    for name in (CASES, "schema.json", *derived):
        try:
            found = _checksum(_text(place / name))
        except InputError as error:
            yield str(error)
            continue
        if found != checksums.get(name):
            yield f"{name}: does not match its checksum"
        elif cases and name in derived and found != _checksum(derived[name]):
            yield f"{name}: does not say what {CASES} says"
