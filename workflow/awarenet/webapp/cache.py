"""Remember what was read from a survey for as long as its files stay as they are."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from awarenet.errors import InputError
from awarenet.paths import files_of
from awarenet.webapp.documents import questionnaire_path

Found = TypeVar("Found")
Stamp = tuple[tuple[Path, int, int, int], ...]


class Cache:
    """One survey is read at a time, since each may fill much of a laptop's memory."""

    def __init__(self) -> None:
        self._reader, self._lock = ThreadPoolExecutor(1), threading.Lock()
        self._kept: dict[tuple[object, Path], tuple[Stamp, Future[Any]]] = {}

    def get(self, survey: Path, read: Callable[[Path], Found]) -> Future[Found]:
        """`read` should return little, since it is kept."""
        with self._lock:
            now, kept = stamp_of(survey), self._kept.get((read, survey))
            # An error is not remembered, since it may pass, as when a spreadsheet has the file open.
            if kept is None or kept[0] != now or (kept[1].done() and kept[1].exception()):
                kept = self._kept[read, survey] = (now, self._reader.submit(read, survey))
            return kept[1]

    def close(self) -> None:
        self._reader.shutdown(wait=False, cancel_futures=True)


def stamp_of(survey: Path) -> Stamp:
    """Each file that the survey is read from, with its size and the times of its last changes."""
    files = list(files_of(survey).values())
    with suppress(InputError):
        files.append(questionnaire_path(survey))
    found = ((file, file.stat()) for file in files if file.exists())
    return tuple((file, status.st_size, status.st_mtime_ns, status.st_ctime_ns) for file, status in found)
