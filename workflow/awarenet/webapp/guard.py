"""Access control. A request must have the secret key and our own host name, and must not come from another site."""

import secrets
from collections.abc import Iterable
from dataclasses import dataclass
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.wrappers import Response

_FORBIDDEN = "Open the web app at the full address that `awarenet open` printed. The address is new each time.\n"


@dataclass(frozen=True)
class Guard:
    """WSGI middleware that expects the key as the first part of every path.

    A cookie would not be safe, because a browser sends it to every port of the host.
    """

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
        """Check Host against DNS rebinding, and Origin against cross-site request forgery."""
        host = self.host.removesuffix(":80")  # browsers omit the default port
        return request.get("HTTP_HOST") == host and request.get("HTTP_ORIGIN") in (None, f"http://{host}")
