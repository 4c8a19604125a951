"""All that the web app knows of the workflow's insides."""

import json
import subprocess
import sys

from filelock import FileLock, Timeout

from awarenet.errors import InputError
from awarenet.paths import LOGS, STATE

RUN_COMMAND = (sys.executable, "-m", "awarenet", "run", ".")


def current_reports() -> set[str]:
    """The surveys whose reports were made from what their folders hold now.

    A `Study` takes each file's digest once in the life of its process, so a new process is asked.
    """
    asked = subprocess.run([sys.executable, "-m", __name__], capture_output=True, text=True, check=False)
    return set(json.loads(asked.stdout)) if asked.returncode == 0 else set()


def is_locked() -> bool:
    """Whether a run is at work, wherever it was started."""
    if not STATE.is_dir():
        return False
    try:
        with FileLock(STATE / "run.lock", timeout=0):
            return False
    except Timeout:
        return True


def failure_of(survey: str, since_ns: int) -> str:
    """Why a run that began after the survey's last change could not make its report."""
    from awarenet.study.job import failure_in

    fresh = (log for log in sorted((LOGS / "surveys" / survey).rglob("*.log")) if log.stat().st_mtime_ns > since_ns)
    return next(filter(None, map(failure_in, fresh)), "")


def _print_current_reports() -> None:
    from awarenet.study.study import Study

    try:
        study = Study()
        print(json.dumps([name for name in study.entries if study.is_current(name)]))
    except InputError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    _print_current_reports()
