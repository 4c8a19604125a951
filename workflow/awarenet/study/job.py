"""Run one job: `python -m awarenet.study.job STAGE REQUEST`."""

import sys
import time
import traceback
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

from awarenet.errors import InputError, unwritable
from awarenet.paths import INDEX, LOGS, SURVEYS
from awarenet.study import stages
from awarenet.study.handover import hand_over
from awarenet.study.request import Request
from awarenet.tables import read_json

FAILED = "FAILED: "
_PAGES = ("report.html", "report.docx", "tables.xlsx")


def log_file(stage: str, survey: str = "", model: str = "") -> Path:
    return LOGS / "surveys" / survey / model / f"{stage}.log" if survey else LOGS / f"{stage}.log"


def failure_in(log: Path) -> str:
    """What went wrong in the job that wrote this log; empty if nothing did."""
    return log.read_text(encoding="utf-8", errors="replace").partition(FAILED)[2].strip()


def run(request: Request) -> str | None:
    """Returns what went wrong, if anything did. A traceback goes only to the log."""
    if "steps" in request:
        return next(filter(None, (run(read_json(Path(step))) for step in request["steps"])), None)
    try:
        return _logged(request)
    except OSError as error:
        return str(unwritable(error))


def _logged(request: Request) -> str | None:
    stage, survey = request["stage"], request["survey"]
    path, began = log_file(stage, survey, request["model"]), time.perf_counter()
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", encoding="utf-8", errors="replace") as log, redirect_stdout(log), redirect_stderr(log):
        try:
            if survey:  # whatever happens next, these no longer describe the folder
                for outdated in (*(SURVEYS / survey / page for page in _PAGES), INDEX):
                    outdated.unlink(missing_ok=True)
            getattr(stages, stage)(request)
        except InputError as error:
            problem = str(error)
        except OSError as error:
            problem = str(unwritable(error))
        except Exception as error:
            traceback.print_exc()
            problem = f"awarenet met a fault of its own ({error!r}).\nPlease report it, with {path.as_posix()}."
        else:
            print(f"Finished in {time.perf_counter() - began:.1f} s.")
            return None
        print(FAILED + problem)
    return problem


def main(stage: str, path: str) -> int:
    request: Request = read_json(Path(path))
    if request["stage"] != stage:
        sys.exit(f"{path} is a request to {request['stage']}, and not to {stage}.")
    problem = hand_over(request, otherwise=run)
    if problem:
        print(f"\n{request['survey'] or stage} failed. {problem}\n", file=sys.stderr)
    return int(bool(problem))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
