"""Cache what was read from a survey until its files change."""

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
    """Reads one survey at a time in a background thread, since each may fill much of a laptop's memory."""

    def __init__(self) -> None:
        self._reader = ThreadPoolExecutor(1)
        self._lock = threading.Lock()
        self._entries: dict[tuple[object, Path], tuple[Stamp, Future[Any]]] = {}

    def get(self, survey: Path, read: Callable[[Path], Found]) -> Future[Found]:
        """Return the future result of `read(survey)`. That result stays in memory, so it should be small."""
        with self._lock:
            stamp = stamp_of(survey)
            if entry := self._entries.get((read, survey)):
                cached_stamp, cached = entry
                # An error is not cached, since it may be temporary, as when a spreadsheet has the file open.
                has_failed = cached.done() and cached.exception() is not None
                if cached_stamp == stamp and not has_failed:
                    return cached
            future = self._reader.submit(read, survey)
            self._entries[read, survey] = (stamp, future)
            return future

    def close(self) -> None:
        self._reader.shutdown(wait=False, cancel_futures=True)


def stamp_of(survey: Path) -> Stamp:
    """Return the path, size, mtime and ctime of each file that the survey is read from."""
    files = list(files_of(survey).values())
    with suppress(InputError):
        files.append(questionnaire_path(survey))
    found = ((file, file.stat()) for file in files if file.exists())
    return tuple((file, status.st_size, status.st_mtime_ns, status.st_ctime_ns) for file, status in found)
