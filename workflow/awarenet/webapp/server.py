"""Serve a study's web app on loopback until the user stops it."""

import logging
import os
import secrets
import socket
import sys
import threading
import webbrowser
from pathlib import Path

from werkzeug.serving import BaseWSGIServer, make_server

from awarenet.errors import InputError
from awarenet.webapp.app import create_app
from awarenet.webapp.guard import Guard
from awarenet.webapp.workspace import Workspace

LOOPBACK = "127.0.0.1"


def listen(workspace: Workspace, port: int = 0) -> tuple[BaseWSGIServer, str]:
    """Bind the port, and return the server with its secret address. Port 0 means any free port."""
    try:
        listening = socket.create_server((LOOPBACK, port))
    except (OSError, OverflowError) as failure:
        cause = f"the web app cannot listen on this port ({getattr(failure, 'strerror', None) or failure})."
        raise InputError(f"--port {port}", cause, "Name another port, or leave the choice to awarenet.") from None
    with listening:
        port = listening.getsockname()[1]
        guard = Guard(create_app(workspace), host=f"{LOOPBACK}:{port}", key=secrets.token_urlsafe(24))
        return make_server(LOOPBACK, port, guard, threaded=True, fd=listening.fileno()), guard.address


def serve(study: Path, port: int, open_browser: bool) -> None:
    os.chdir(study)  # as a run does, so that paths in settings and in messages are the same in both
    logging.getLogger("werkzeug").setLevel(logging.ERROR)  # its request log would show the secret key
    workspace = Workspace()
    server, address = listen(workspace, port)
    print(address, flush=True)
    print(f"That is the web app for {Path.cwd()}. Keep its address secret. Ctrl+C closes it.", file=sys.stderr)
    if open_browser:  # in a thread, because a text-mode browser blocks until it is closed
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    server.serve_forever()
    workspace.close()
    if workspace.runner.progress().is_running:
        print("A run is still at work, and will finish by itself.", file=sys.stderr)
