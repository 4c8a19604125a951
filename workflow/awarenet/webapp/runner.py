"""Start `awarenet run` for the study, and follow its progress."""

import os
import re
import subprocess
import threading
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from awarenet.paths import LOGS
from awarenet.webapp import study_link
from awarenet.webapp.cache import Stamp

RUN_LOG = LOGS / "page.log"
_STEPS = re.compile(r"(\d+) of (\d+) steps")
_LAST_LINES = 40


@dataclass(frozen=True)
class Progress:
    is_running: bool = False
    done: int = 0
    steps: int = 0  # 0 until the run has counted its steps, and for a run that was started elsewhere
    failure: str = ""  # the end of the log of a run that failed


class Runner:
    def __init__(self, command: Sequence[str] = study_link.RUN_COMMAND) -> None:
        self.command = command
        self._process: subprocess.Popen[bytes] | None = None
        self._current: dict[str, Stamp | None] = {}
        # Without this, two requests that tested the run's file lock at once would each mistake the other for a run.
        self._lock = threading.RLock()

    def start(self) -> bool:
        """Start a run. Return False if one is already in progress."""
        with self._lock:
            if self.progress().is_running:
                return False
            RUN_LOG.parent.mkdir(parents=True, exist_ok=True)
            with RUN_LOG.open("wb") as log:
                # With its own process session and log file, the run continues after the tab or the server is closed.
                self._process = subprocess.Popen(
                    self.command,
                    stdin=subprocess.DEVNULL,
                    stdout=log,
                    stderr=log,
                    env=os.environ | {"PYTHONUNBUFFERED": "1", "PYTHONIOENCODING": "utf-8"},
                    start_new_session=True,
                )
            return True

    def current(self, stamps: Mapping[str, Stamp]) -> set[str]:
        """Return the names of those surveys whose reports are up to date.

        The check may split a survey into areas, as a run does, so it is not made during a run. The previous result is
        then used for each survey whose files have not changed.
        """
        with self._lock:
            if stamps and not self.progress().is_running:
                found = study_link.current_reports()
                self._current |= {name: stamp if name in found else None for name, stamp in stamps.items()}
            return {name for name, stamp in stamps.items() if self._current.get(name) == stamp}

    def progress(self) -> Progress:
        with self._lock:
            if self._process and self._process.poll() is None:
                counts = _STEPS.findall(_log())
                done, steps = counts[-1] if counts else (0, 0)
                return Progress(True, int(done), int(steps))
            if study_link.is_locked():
                self._process = None  # a newer run has started elsewhere, so the outcome of ours no longer matters
                return Progress(True)
            if self._process and self._process.returncode:
                return Progress(failure="\n".join(_log().splitlines()[-_LAST_LINES:]) or "The run was stopped.")
            return Progress()


def _log() -> str:
    return RUN_LOG.read_text(encoding="utf-8", errors="replace") if RUN_LOG.is_file() else ""
