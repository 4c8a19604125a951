"""An empty study with its web app, and a fake browser that fills in the app's forms."""

import io
import shutil
import threading
from html.parser import HTMLParser
from pathlib import Path

import pytest
from jinja2 import FileSystemBytecodeCache
from werkzeug.datastructures import MultiDict
from werkzeug.test import Client

from awarenet.webapp.app import create_app
from awarenet.webapp.guard import Guard
from awarenet.webapp.server import listen
from awarenet.webapp.workspace import Workspace

HOST, KEY = "127.0.0.1:8000", "the-key"


class Screen(HTMLParser):
    """`forms` holds what a browser would send for each form, by its action. `lists` holds each select's options."""

    def __init__(self, visitor, response):
        super().__init__()
        self.visitor, self.status, self.html = visitor, response.status_code, response.text
        self.forms, self.lists, self.buttons, self._words = {}, [], {}, []
        self._form = self._open = None
        self.feed(self.html)
        self.text = " ".join("".join(self._words).split())

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "form":
            self._action, self._form = given["action"], self.forms.setdefault(given["action"], [])
        elif tag == "input" and "name" in given and (given.get("type") != "checkbox" or "checked" in given):
            self._form.append([given["name"], given.get("value", "")])
        elif tag in ("select", "textarea"):
            self._form.append([given["name"], None])
            self.lists.append((self._form[-1], {}))
        elif tag == "option" and ("selected" in given or self._form[-1][1] is None):
            self._form[-1][1] = given["value"]
        if tag in ("option", "button", "textarea"):
            self._open = (given, len(self._words))

    def handle_endtag(self, tag):
        if tag in ("option", "button", "textarea"):
            given, said = self._open[0], "".join(self._words[self._open[1] :])
            if tag == "option":
                self.lists[-1][1][said] = given["value"]
            elif tag == "textarea":
                self._form[-1][1] = said.removeprefix("\n").replace("\n", "\r\n")
            elif self._form is not None:
                self.buttons[said] = (self._action, given.get("name"), given.get("value"))

    def handle_data(self, data):
        self._words.append(data)

    def choose(self, name, *labels):
        """Choose one option in each of the lists that have this name."""
        lists = [(field, options) for field, options in self.lists if field[0] == name]
        for (field, options), label in zip(lists, labels, strict=True):
            field[1] = options[label]
        return self

    def press(self, button, fields=None):
        """Submit the button's form. `fields` are typed or ticked first, and None unticks a box."""
        action, name, value = self.buttons[button]
        sent = MultiDict(map(tuple, self.forms[action]))
        if name:
            sent.add(name, value)
        for field, new in (fields or {}).items():
            if new is None:
                sent.poplist(field)
            else:
                sent.setlist(field, new if isinstance(new, list) else [new])
        return self.visitor.request("POST", action, data=sent)


class Visitor:
    base = f"http://{HOST}"

    def __init__(self, app):
        self.client = Client(Guard(app, HOST, KEY))

    def request(self, method, path, **more):
        path = path if path.startswith(f"/{KEY}/") else f"/{KEY}{path}"
        answer = self.client.open(path, method=method, base_url=self.base, follow_redirects=True, **more)
        assert answer.status_code < 500, answer.text
        return Screen(self, answer)

    def get(self, path):
        return self.request("GET", path)

    def drop(self, path, files, name=""):
        sent = [(io.BytesIO(content), file) for file, content in files.items()]
        return self.request("POST", path, data={"name": name, "files": sent})


@pytest.fixture
def raw(tmp_path, monkeypatch):
    (tmp_path / "the team's study/data/raw").mkdir(parents=True)
    monkeypatch.chdir(tmp_path / "the team's study")
    return Path("data/raw")


@pytest.fixture
def workspace(raw, monkeypatch):
    monkeypatch.setattr(
        "awarenet.webapp.surveys._READ_TIMEOUT", None
    )  # so that no state depends on the machine's speed
    workspace = Workspace()
    yield workspace
    workspace.close()


@pytest.fixture(scope="session")
def compiled_templates(tmp_path_factory):
    """Compiling them for each test would take longer than the tests."""
    return FileSystemBytecodeCache(tmp_path_factory.mktemp("templates"))


@pytest.fixture
def visitor(workspace, compiled_templates):
    app = create_app(workspace)
    app.jinja_env.bytecode_cache = compiled_templates
    return Visitor(app)


@pytest.fixture
def server(workspace, compiled_templates):
    server, server.address = listen(workspace)
    server.app.app.jinja_env.bytecode_cache = compiled_templates
    threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
    yield server
    server.shutdown()


@pytest.fixture(scope="module")
def browser():
    chromium = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not chromium:
        pytest.skip("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium, args=["--disable-background-networking"])
