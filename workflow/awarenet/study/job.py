"""Run one job: `python -m awarenet.study.job STAGE REQUEST`.

Most jobs only hand their request to a worker, so this module imports little until it runs one itself.
"""

import sys
import time
import traceback
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from pkgutil import resolve_name

from awarenet.errors import InputError, unwritable
from awarenet.paths import INDEX, LOGS, SURVEYS
from awarenet.study.handover import hand_over
from awarenet.tables import read_json

FAILED = "FAILED: "
WHOLE_SURVEY = "whole_survey"  # Its request lists the requests of every job of one survey.
_PAGES = ("report.html", "report.docx", "tables.xlsx")


def log_file(stage: str, survey: str = "", model: str = "") -> Path:
    return LOGS / "surveys" / survey / model / f"{stage}.log" if survey else LOGS / f"{stage}.log"


def failure_in(log: Path) -> str:
    """What went wrong in the job that wrote this log. It is empty if nothing did."""
    return log.read_text(encoding="utf-8", errors="replace").partition(FAILED)[2].strip()


def run(request_file: str) -> str | None:
    """Returns what went wrong, if anything did. A traceback goes only to the log."""
    request = read_json(Path(request_file))
    if request["stage"] == WHOLE_SURVEY:
        return next(filter(None, map(run, request["steps"])), None)
    path, began = log_file(request["stage"], request["survey_name"], request["model_name"]), time.perf_counter()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("w", encoding="utf-8", errors="replace") as log, redirect_stdout(log), redirect_stderr(log):
            problem = _attempt(request_file, path)
            print(FAILED + problem if problem else f"Finished in {time.perf_counter() - began:.1f} s.")
    except OSError as error:
        return str(unwritable(error))
    return problem


def _attempt(request_file: str, log: Path) -> str | None:
    from awarenet.study.request import Job
    from awarenet.study.stages import stage_named, stages_before

    try:
        job = Job(**read_json(Path(request_file)))
        stage, report = stage_named(job.stage), stage_named("report")
        if job.survey_name and stage in (*stages_before(report), report):
            # Whatever happens next, these no longer describe the survey's folder.
            for outdated in (*(SURVEYS / job.survey_name / page for page in _PAGES), INDEX):
                outdated.unlink(missing_ok=True)
        resolve_name(stage.function)(job)
    except InputError as error:
        return str(error)
    except OSError as error:
        return str(unwritable(error))
    except Exception as error:
        traceback.print_exc()
        return f"awarenet had an internal error ({error!r}).\nPlease report it, with {log.as_posix()}."
    return None


def main(stage: str, request_file: str) -> int:
    request = read_json(Path(request_file))
    if request["stage"] != stage:
        sys.exit(f"{request_file} is a request to {request['stage']}, and not to {stage}.")
    problem = hand_over(request_file, otherwise=run)
    if problem:
        print(f"\n{request['survey_name'] or stage} failed. {problem}\n", file=sys.stderr)
    return int(bool(problem))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
