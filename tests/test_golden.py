import csv
import hashlib
import json
import os
import shutil
import subprocess
import sys
from fractions import Fraction as F

import jsonschema
import pytest
from builders import ROOT, TABLE_1

import exactrlv
from exactrlv import InputError
from exactrlv.conformance import (
    check_suite,
    default_cases,
    problem_cases,
    random_cases,
    read_suite,
    select,
    write_suite,
)
from exactrlv.conformance.tags import TAGS

RELEASED = ROOT / "tests" / "released" / "suite-1"


@pytest.fixture
def copy(tmp_path):
    return shutil.copytree(RELEASED, tmp_path / "suite")


def test_the_default_suite_is_confirmed_by_replay_valid_and_the_same_in_another_process(tmp_path):
    cases = default_cases()
    write_suite(cases, tmp_path / "here", seed=0)
    command = [sys.executable, "-m", "exactrlv", "golden", "--out", tmp_path / "there"]
    subprocess.run(
        command,
        check=True,
        capture_output=True,
        env=os.environ | {"PYTHONHASHSEED": "7", "LC_ALL": "C"},
    )
    here, there = (
        {f.name: f.read_bytes() for f in (tmp_path / n).iterdir()} for n in ("here", "there")
    )
    assert here == there
    for name, checksum in json.loads(here["manifest.json"])["sha256"].items():
        assert hashlib.sha256(here[name]).hexdigest() == checksum
    schema, document = json.loads(here["schema.json"]), json.loads(here["cases.json"])
    jsonschema.validate(document | {"cases": document["cases"][::7]}, schema)
    del document["cases"][0]["expected"]["mean"]
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(document | {"cases": document["cases"][:1]}, schema)
    assert read_suite(tmp_path / "here") == cases


def test_it_covers_every_op_method_and_tag():
    cases = default_cases()
    assert {tag for case in cases for tag in case.tags} == set(TAGS)
    pairs = {(case.op, case.input.get("method")) for case in cases}
    assert len(pairs) == 3 + 3 * 6
    assert all(case.equations or case.op == "lru_wait" for case in cases)
    assert all(("fractions" in case.tags) == ("/" in json.dumps(case.input)) for case in cases)


def test_table_1s_case():
    (case,) = select(default_cases(), ids=["backorders/table-1-stock-2-1-4/exact"])
    assert case.expected == {"backorders": {"exact": "220367/4000000", "decimal": "0.05509175"}}
    assert "paper" in case.tags


def test_ids_do_not_depend_on_the_other_cases():
    assert random_cases(25, seed=3)[:10] == random_cases(10, seed=3)
    first, second = ({case.id: case for case in default_cases(seed)} for seed in (0, 1))
    assert first.keys() != second.keys()
    assert all(first[name] == second[name] for name in first.keys() & second.keys())


def test_a_released_suite_still_opens_verifies_and_keeps_its_ids():
    assert check_suite(RELEASED).ok
    current = {case.id: case for case in default_cases()}
    for case in read_suite(RELEASED):
        assert (current[case.id].input, current[case.id].expected) == (case.input, case.expected)


def test_a_checkout_with_other_line_ends_still_verifies(copy):
    for file in copy.iterdir():
        file.write_bytes(file.read_bytes().replace(b"\n", b"\r\n"))
    assert check_suite(copy).ok


@pytest.mark.parametrize("name", ["cases.json", "values.csv"])
@pytest.mark.parametrize("new_checksum", [False, True])
def test_check_finds_an_altered_value(run, copy, name, new_checksum):
    before = (copy / name).read_bytes()
    after = before.replace(b"1550763/", b"1550764/")
    (copy / name).write_bytes(after)
    if new_checksum:
        old, new = (hashlib.sha256(data).hexdigest() for data in (before, after))
        (copy / "manifest.json").write_text((copy / "manifest.json").read_text().replace(old, new))
    result = run("golden", "--check", copy)
    assert result.status == 1
    assert ("solve/table-1-budget-3000" if name == "cases.json" else name) in result.out


def test_filled_in_replies_are_not_overwritten(copy):
    cases = read_suite(copy)
    write_suite(cases, copy)
    (copy / "values.csv").write_text("my replies")
    with pytest.raises(InputError, match=r"values\.csv"):
        write_suite(cases, copy)
    assert (copy / "values.csv").read_text() == "my replies"


def test_a_later_format_is_refused_by_name(copy):
    manifest = copy / "manifest.json"
    manifest.write_text(manifest.read_text().replace('"format_version": 1', '"format_version": 2'))
    with pytest.raises(InputError, match="format_version 2"):
        read_suite(copy)


def test_the_parts_sheet_holds_each_cases_problem(tmp_path):
    with open(RELEASED / "parts.csv", newline="") as file:
        header, *rows = csv.reader(file)
    for case in read_suite(RELEASED):
        with open(tmp_path / "one.csv", "w", newline="") as file:
            csv.writer(file).writerows([header, *(row for row in rows if row[0] == case.id)])
        assert exactrlv.load(tmp_path / "one.csv") == case._question.problem


def test_fixtures_from_ones_own_problem():
    cases = problem_cases(TABLE_1, [{"LRU": [2, 1, 4]}])
    assert len({case.op for case in cases}) == 6
    (case,) = (
        c
        for c in select(cases, ops=["backorders"], methods=["exact"])
        if c.input["stock"] == {"LRU": [2, 1, 4]}
    )
    assert F(case.expected["backorders"]["exact"]) == F(220367, 4000000)
