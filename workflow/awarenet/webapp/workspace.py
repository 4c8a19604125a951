"""What the page's requests share. All that lasts is in the study's files."""

import threading
from collections import defaultdict

from flask import current_app

from awarenet.webapp.cache import Cache
from awarenet.webapp.runner import Runner


class Workspace:
    def __init__(self) -> None:
        self.cache, self.runner = Cache(), Runner()
        self.writing = threading.Lock()  # held from reading a file to writing it back
        self._notices: dict[str, list[str]] = defaultdict(list)

    def tell(self, survey: str, *notices: str) -> None:
        """On the next of the survey's screens."""
        self._notices[survey] += notices

    def take_notices(self, survey: str) -> list[str]:
        return self._notices.pop(survey, [])

    def close(self) -> None:
        self.cache.close()


def workspace() -> Workspace:
    return current_app.extensions["workspace"]
