"""How the end of a study of fleet sizes gets from its job's folder into the database."""

from pydantic_core import from_json

from svrp_core.workspace import kept
from svrp_core.workspace.jobs import Job

FINDINGS, FAULT = "fleet-study", "fleet-study.fault"
_INTERRUPTED = "The comparison ended early, as when the computer is turned off. Start it again."


def save(session_id: str, job: Job) -> None:
    """A study that failed leaves the last one's findings."""
    try:
        findings = from_json(job.read("result"))
    except ValueError:
        kept.write(session_id, FAULT, job.read("error") or _INTERRUPTED)
    else:
        kept.write(session_id, FINDINGS, findings)
