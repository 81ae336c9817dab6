"""How the end of a study of fleet sizes gets from its job's folder into the database."""

from pydantic_core import from_json

from svrp_core.workspace import kept
from svrp_core.workspace.jobs import Job

FINDINGS, FAULT = "fleet-study", "fleet-study.fault"
_INTERRUPTED = (
    "The comparison ended early, as when the computer is turned off. "
    "Start it again to see all sizes."
)


def save(session_id: str, job: Job) -> None:
    """A study that ended early keeps the sizes that were done or, without any, the last study's."""
    if not _save_findings(session_id, job.read("result")):
        _save_findings(session_id, job.read("interim"))
        kept.write(session_id, FAULT, job.read("error") or _INTERRUPTED)


def _save_findings(session_id: str, text: str) -> bool:
    try:
        findings = from_json(text)
    except ValueError:
        return False
    kept.write(session_id, FINDINGS, findings)
    return True
