"""What happens before the first job of a run and after its last."""

import math
import os
import shutil
import sys
from pathlib import Path

from filelock import FileLock, Timeout

from awarenet.errors import InputError, unwritable
from awarenet.paths import INDEX, PACKAGE, PROCESSED, RESULTS, SETTINGS_SUFFIXES, STATE, SURVEYS, project_root
from awarenet.study import stages
from awarenet.study.entries import loose_documents
from awarenet.study.job import FAILED, log_file
from awarenet.study.study import MODEL_STAGES, SURVEY_STAGES, Study
from awarenet.tables import PARTIAL_SUFFIX, read_json

_LISTED = 20


class Run:
    def __init__(self, study: Study) -> None:
        self.study = study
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

    def _retire(self, parent: Path) -> None:
        """What was made from a survey that has left data/raw/ is moved aside, so it neither misleads nor is lost."""
        for folder in parent.iterdir():
            if folder.is_dir() and folder.name not in self.study.entries:
                target = parent.with_name("retired") / folder.name
                shutil.rmtree(target, ignore_errors=True)
                target.parent.mkdir(exist_ok=True)
                folder.rename(target)

    def after_failure(self) -> None:
        """The index job waits for every report, so an index of those that exist is written here."""
        failed = tuple(name for name in self.study.entries if not self.study.is_current(name))
        if failed and not self.turned_away:
            try:
                stages.index(read_json(Path(self.study.request("index"))), failed)
            except OSError as error:
                print(unwritable(error), file=sys.stderr)

    def closing_words(self) -> str:
        done = [name for name in self.study.entries if self.study.is_current(name)]
        lines = [f"Report: {(SURVEYS / name / 'report.html').absolute()}" for name in done[:_LISTED]]
        if len(done) > _LISTED:
            lines.append(f"{len(done) - _LISTED} more reports are in {SURVEYS.absolute()}")
        pages = {"All surveys": INDEX, "The papers": RESULTS / "papers" / "report.html"}
        lines += [f"{what}: {page.absolute()}" for what, page in pages.items() if page.is_file()]
        used = {file.resolve() for entry in self.study.entries.values() for file in entry.named_files}
        for file in (file for file in loose_documents() if file.resolve() not in used):
            why = "settings belong in a survey's own folder" if file.suffix in SETTINGS_SUFFIXES else "not a table"
            lines.append(f"Not read: {file} ({why})")
        for name in self.study.entries:
            if name not in done and (problem := self._problem(name)):
                lines.append(f"\nFailed: {name}\n{problem}")
        return "\n".join(["", *lines])

    def _problem(self, survey: str) -> str:
        logs = [log_file(stage, survey) for stage in SURVEY_STAGES]
        logs += [log_file(stage, survey, model) for model in self.study.models(survey) for stage in MODEL_STAGES]
        for log in [*logs, log_file("report", survey)]:
            fresh = log.is_file() and log.stat().st_mtime >= self.began
            if fresh and FAILED in (text := log.read_text(encoding="utf-8")):
                return text.partition(FAILED)[2].strip()
        return ""
