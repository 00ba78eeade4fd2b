"""What condensing did, or why it gave no answer, in sentences and as JSON values."""

from typing import Any

from eigenflow.findings import Findings
from eigenflow.inference.action import Verdict


def describe_condensing(findings: Findings, verdict: Verdict) -> list[str]:
    """What was done to the rows, if the action is of a condensed sample."""
    return []


def describe_failure(findings: Findings, verdict: Verdict) -> list[str]:
    """If condensing was tried and confirmed nothing: a cause, then at most one remedy."""
    return []


def condensing_record(findings: Findings) -> dict[str, Any]:
    return {}
