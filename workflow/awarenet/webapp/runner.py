"""Start `awarenet run` for the study, and follow it."""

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
    steps: int = 0  # none until the run has counted them, and for a run that was started elsewhere
    failure: str = ""  # the last words of a run that failed


class Runner:
    def __init__(self, command: Sequence[str] = study_link.RUN_COMMAND) -> None:
        self.command = command
        self._process: subprocess.Popen[bytes] | None = None
        self._current: dict[str, Stamp | None] = {}
        self._lock = threading.RLock()  # two requests that tried the run's lock at once would take each other for a run

    def start(self) -> bool:
        """False if a run is at work already."""
        with self._lock:
            if self.progress().is_running:
                return False
            RUN_LOG.parent.mkdir(parents=True, exist_ok=True)
            with RUN_LOG.open("wb") as log:
                # With a session of its own and a file to write to, it outlives both the tab and the server.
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
        """Those of these surveys whose reports are up to date.

        Asking may split a survey into areas, as a run does. So during a run the last answer stands, while the files do.
        """
        with self._lock:
            if stamps and not self.progress().is_running:
                found = study_link.current_reports()
                self._current |= {name: stamp if name in found else None for name, stamp in stamps.items()}
            return {name for name, stamp in stamps.items() if self._current.get(name) == stamp}

    def progress(self) -> Progress:
        with self._lock:
            if self._process and self._process.poll() is None:
                done, steps = [("0", "0"), *_STEPS.findall(_log())][-1]
                return Progress(True, int(done), int(steps))
            if study_link.is_locked():
                self._process = None  # how ours ended is no longer news
                return Progress(True)
            if self._process and self._process.returncode:
                return Progress(failure="\n".join(_log().splitlines()[-_LAST_LINES:]) or "The run was stopped.")
            return Progress()


def _log() -> str:
    return RUN_LOG.read_text(encoding="utf-8", errors="replace") if RUN_LOG.is_file() else ""
