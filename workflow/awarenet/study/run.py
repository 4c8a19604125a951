"""What happens before the first job of a run and after its last."""

import math
import os
import sys
from contextlib import suppress
from itertools import count
from pathlib import Path

from filelock import FileLock, Timeout

from awarenet.errors import InputError, unwritable
from awarenet.paths import INDEX, PACKAGE, PROCESSED, RESULTS, STATE, SURVEYS, project_root
from awarenet.study.host import Host
from awarenet.study.launch import SUMMARY_MARK
from awarenet.study.request import Job
from awarenet.study.run_summary import run_summary
from awarenet.study.study import Study
from awarenet.study.workers import Workers
from awarenet.tables import PARTIAL_SUFFIX, read_json

# A folder that holds one of these was made by awarenet.
_OURS = ("reading.json", "statistics.json", "provenance.json")


class Run:
    def __init__(self, study: Study, host: Host) -> None:
        self.study, self.host = study, host
        self.retired: list[str] = []
        # The system frees this lock when its holder dies, so a killed run needs no unlocking.
        self.lock = FileLock(STATE / "run.lock")
        self.turned_away = False
        self.began = math.inf
        if project_root() != PACKAGE / "bundle":  # jobs must use the same checkout's library as this process
            os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(PACKAGE.parent), os.getenv("PYTHONPATH")]))

    def begin(self) -> None:
        try:
            STATE.mkdir(parents=True, exist_ok=True)
            self.lock.acquire(timeout=0)
            (STATE / "began").write_bytes(b"")  # the disk's clock, which on a cluster may differ from ours
            self.began = (STATE / "began").stat().st_mtime
            for folder in (PROCESSED, RESULTS):
                for partial in folder.rglob(f".*{PARTIAL_SUFFIX}"):
                    partial.unlink()
            for folder in (PROCESSED, SURVEYS):
                folder.mkdir(parents=True, exist_ok=True)
                self._retire(folder)
        except OSError as error:
            self.turned_away = True
            busy = InputError(Path.cwd(), "another run is at work in this folder.", "Let it end, then run again.")
            sys.exit(str(busy if isinstance(error, Timeout) else unwritable(error)))
        if self.host.runs_jobs_here:
            self.host.lift_the_limit_on_jobs()
            with suppress(OSError):  # without workers, each job does its own work
                Workers()

    def _retire(self, parent: Path) -> None:
        """What was made from a survey that has left data/raw/ is moved aside, so it neither misleads nor is lost."""
        for folder in sorted(parent.iterdir()):
            if folder.name not in self.study.entries and any((folder / name).is_file() for name in _OURS):
                names = (folder.name if i == 1 else f"{folder.name}-{i}" for i in count(1))
                target = next(path for name in names if not (path := parent.with_name("retired") / name).exists())
                target.parent.mkdir(exist_ok=True)
                folder.rename(target)
                self.retired.append(f"Moved {folder} to {target}, since data/raw/ has no such survey.")

    def after_failure(self) -> None:
        """The index job waits for every report, so an index of those that exist is written here."""
        failed = tuple(name for name in self.study.entries if not self.study.is_current(name))
        # Snakemake removes the outputs of a job that fails, as the index's does for a mistake in one comparison.
        lacks_comparisons = self.study.settings.compare and not INDEX.exists()
        if (failed or lacks_comparisons) and not self.turned_away:
            from awarenet.study.jobs.pages import index  # Only a failed run pays for these imports.

            try:
                index(Job(**read_json(Path(self.study.request("index")))), failed)
            except InputError as error:
                if failed:  # Otherwise the index's own job has reported it.
                    print(error, file=sys.stderr)
            except OSError as error:
                print(unwritable(error), file=sys.stderr)

    def close(self) -> None:
        """Snakemake's own handlers stay silent when there is nothing to do, so this is called at exit."""
        if (self.began < math.inf or self.host.has_run) and not self.turned_away:
            said = [os.getenv(SUMMARY_MARK), *self.retired, run_summary(self.study, self.began)]
            print(*filter(None, said), sep="\n", file=sys.stderr)
