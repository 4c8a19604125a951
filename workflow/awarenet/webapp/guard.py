"""Who gets an answer: only a request with the key, under our own host name, and from no other site's page."""

import secrets
from collections.abc import Iterable
from dataclasses import dataclass
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.wrappers import Response

_FORBIDDEN = "Open this page at the whole address that `awarenet open` printed. The address is new each time.\n"


@dataclass(frozen=True)
class Guard:
    """The key leads every path. A cookie would not do, since a browser sends it to every port of the host."""

    app: WSGIApplication
    host: str
    key: str

    @property
    def address(self) -> str:
        return f"http://{self.host}/{self.key}/"

    def __call__(self, request: WSGIEnvironment, respond: StartResponse) -> Iterable[bytes]:
        key, slash, path = request["PATH_INFO"].removeprefix("/").partition("/")
        if not (secrets.compare_digest(key.encode(), self.key.encode()) and self._is_our_own(request)):
            return Response(_FORBIDDEN, 403)(request, respond)
        return self.app(request | {"SCRIPT_NAME": f"/{key}", "PATH_INFO": slash + path}, respond)

    def _is_our_own(self, request: WSGIEnvironment) -> bool:
        """Another name may be made to lead here, and another site's page may send a form here."""
        host = self.host.removesuffix(":80")  # which browsers leave unsaid
        return request.get("HTTP_HOST") == host and request.get("HTTP_ORIGIN") in (None, f"http://{host}")
