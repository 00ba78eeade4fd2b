"""What to try when an action is tentative or missing."""

from eigenflow.findings import Findings
from eigenflow.inference.action import Verdict
from eigenflow.text.condensing import describe_failure


def advice(findings: Findings, verdict: Verdict) -> list[str]:
    if verdict.action is not None and verdict.action.confirmed:
        return []
    return describe_failure(findings, verdict)
