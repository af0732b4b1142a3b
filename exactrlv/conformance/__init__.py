"""Golden fixtures, and audits of other implementations."""

from exactrlv.conformance.auditing import audit
from exactrlv.conformance.cases import Case, select
from exactrlv.conformance.catalogue import MISTAKES
from exactrlv.conformance.pytest_helper import as_pytest
from exactrlv.conformance.reports import AuditReport, junit_xml
from exactrlv.conformance.suite_files import check_suite, read_suite, write_suite
from exactrlv.conformance.suites import default_cases, problem_cases, random_cases

__all__ = [
    "MISTAKES",
    "AuditReport",
    "Case",
    "as_pytest",
    "audit",
    "check_suite",
    "default_cases",
    "junit_xml",
    "problem_cases",
    "random_cases",
    "read_suite",
    "select",
    "write_suite",
]
