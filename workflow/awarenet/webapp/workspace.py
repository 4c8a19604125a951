"""The state that the web app's requests share. Everything permanent is kept in the study's files."""

import threading
from collections import defaultdict

from flask import current_app

from awarenet.webapp.cache import Cache
from awarenet.webapp.runner import Runner


class Workspace:
    def __init__(self) -> None:
        self.cache = Cache()
        self.runner = Runner()
        self.writing = threading.Lock()  # held from reading a file until it is written back
        self._notices: dict[str, list[str]] = defaultdict(list)

    def tell(self, survey: str, *notices: str) -> None:
        """Queue notices for the next screen of this survey that is shown."""
        self._notices[survey] += notices

    def take_notices(self, survey: str) -> list[str]:
        return self._notices.pop(survey, [])

    def close(self) -> None:
        self.cache.close()


def workspace() -> Workspace:
    return current_app.extensions["workspace"]
