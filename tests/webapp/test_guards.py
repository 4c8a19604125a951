"""The web app shows respondents' data. These tests talk to a real server, as a browser or a broken connection would."""

import http.client
import socket
from urllib.parse import urlsplit

import pytest

from awarenet.cli import main
from awarenet.webapp import uploads
from awarenet.webapp.server import listen
from support import folder_of, respondents

UPLOAD = (
    b'--cut\r\nContent-Disposition: form-data; name="files"; filename="a.csv"\r\n\r\nnet_use\nalways\n\r\n--cut--\r\n'
)
MULTIPART = {"Content-Type": "multipart/form-data; boundary=cut"}


def ask(server, method, path, body=None, **headers):
    connection = http.client.HTTPConnection(*server.server_address)
    connection.request(method, path, body, MULTIPART | headers)
    answer = connection.getresponse()
    return answer.status, answer.read().decode(), answer.headers


def home(server):
    return urlsplit(server.address).path


def everything_in(raw):
    paths = raw.absolute().parents[2].rglob("*")
    return {path.as_posix(): path.read_bytes() if path.is_file() else None for path in paths}


def test_it_listens_on_loopback_with_a_new_key_each_time(server, workspace):
    other, address = listen(workspace)
    other.server_close()
    assert server.socket.getsockname()[0] == "127.0.0.1"
    assert len(home(server)) > 32
    assert urlsplit(address).path != home(server)


def test_nothing_is_answered_without_the_key(server, raw):
    folder_of(raw / "secret", respondents())
    before = everything_in(raw)
    for start in ("/", home(server)[:-2] + "/", home(server)[:-1] + "x/", "/%C3%A9/"):
        for path in ("", "surveys/secret/", "static/page.js", "results/index.html", "run"):
            status, text, _ = ask(server, "GET", start + path)
            assert (status, "secret" in text, home(server) in text) == (403, False, False)
        assert ask(server, "POST", f"{start}surveys/", UPLOAD)[0] == 403
    assert everything_in(raw) == before


@pytest.mark.parametrize("header", ["Host", "Origin"])
def test_the_key_does_not_serve_under_another_name_or_from_another_site(server, raw, header):
    port = server.server_address[1]
    for name in (f"elsewhere.invalid:{port}", f"127.0.0.1:{port + 1}", f"127.0.0.1:{port}.invalid", "null"):
        sent = {header: name if header == "Host" or name == "null" else f"http://{name}"}
        assert ask(server, "GET", home(server), **sent)[0] == 403
        assert ask(server, "POST", f"{home(server)}surveys/", UPLOAD, **sent)[0] == 403
    assert not any(raw.iterdir())
    assert ask(server, "POST", f"{home(server)}surveys/", UPLOAD, Origin=f"http://127.0.0.1:{port}")[0] == 303


def test_the_browser_neither_leaks_the_key_nor_caches_the_answers(server):
    _, _, headers = ask(server, "GET", home(server))
    assert (headers["Referrer-Policy"], headers["Cache-Control"]) == ("same-origin", "no-store")
    assert "frame-ancestors 'none'" in headers["Content-Security-Policy"]
    assert "unsafe" not in headers["Content-Security-Policy"]
    assert headers["Set-Cookie"] is None


def test_only_results_are_served(server, raw):
    folder_of(raw / "a", respondents())
    (raw.parents[1] / "results").mkdir()
    (raw.parents[1] / "results/index.html").write_text("all reports")
    status, text, headers = ask(server, "GET", f"{home(server)}results/index.html")
    assert (status, text) == (200, "all reports")
    assert headers["Content-Security-Policy"].startswith("default-src 'none'")
    for path in ("results/../data/raw/a/answers.csv", "results/%2e%2e/data/raw/a/answers.csv", "surveys/%2e%2e/text"):
        assert ask(server, "GET", home(server) + path)[0] == 404


def start_upload(server, length, body):
    """Send only `body`, whatever `length` says, and return the status of the answer."""
    host, port = server.server_address
    head = f"POST {home(server)}surveys/ HTTP/1.1\r\nHost: {host}:{port}\r\nContent-Length: {length}\r\n"
    with socket.create_connection((host, port)) as connection:
        connection.sendall(f"{head}Content-Type: {MULTIPART['Content-Type']}\r\n\r\n".encode() + body)
        if body:
            connection.shutdown(socket.SHUT_WR)
        return int(connection.makefile("rb").readline().split()[1])


def test_an_upload_past_the_limit_is_rejected_before_any_of_it_is_sent(server, raw):
    assert start_upload(server, uploads.MOST_BYTES + 1, b"") == 413
    assert not any(raw.iterdir())


@pytest.mark.parametrize("claimed", ["whole", "as sent"])
def test_an_upload_that_is_cut_off_leaves_nothing(server, raw, claimed):
    before, body = everything_in(raw), UPLOAD[:-4] + UPLOAD[5:-14]  # one whole file, and part of a second
    length = len(body) + 14 if claimed == "whole" else len(body)
    assert start_upload(server, length, body) == 400
    assert everything_in(raw) == before


def test_a_full_disk_leaves_nothing(visitor, raw, monkeypatch):
    def fill(source, target):
        target.write(source.read(3))
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(uploads.shutil, "copyfileobj", fill)
    assert "No space left" in visitor.drop("/surveys/", {"a.csv": b"net_use\nalways\n"}).text
    assert not any(raw.iterdir())


def test_an_upload_never_replaces_a_file(visitor, raw):
    first = {"a.csv": b"net_use\nalways\n", "survey.yaml": b"title: Ours\n", "corrections.csv": b"id\n"}
    visitor.drop("/surveys/", first, name="ours")
    second = {"A.csv": b"net_use\nnever\n", "survey.yaml": b"title: Theirs\n", "corrections.csv": b"field\n"}
    said = visitor.drop("/surveys/ours/files", second | {"copy.csv": first["a.csv"]}).text
    assert {path.name: path.read_bytes() for path in (raw / "ours").iterdir()} == first | {"A (2).csv": second["A.csv"]}
    for notice in ("Added A (2).csv", "survey.yaml was not added", "copy.csv is here already, as a.csv"):
        assert notice in said


@pytest.mark.parametrize("name", ["../b.csv", "../../../b.csv", r"..\\b.csv", "/tmp/b.csv", "x/../b.csv"])
def test_a_file_lands_in_its_surveys_folder(visitor, raw, name):
    (raw / "a").mkdir()
    before = everything_in(raw)
    visitor.drop("/surveys/a/files", {name: b"net_use\nalways\n"})
    assert everything_in(raw).keys() - before.keys() == {(raw / "a/b.csv").absolute().as_posix()}


@pytest.mark.parametrize(
    ("survey", "file"),
    [("..", "a.csv"), ("../x", "a.csv"), (".x", "a.csv"), ("TAKEN", "a.csv"), ("x", ".."), ("x", "~$a.xlsx")],
)
def test_a_name_that_cannot_be_used_changes_nothing(visitor, raw, survey, file):
    (raw / "taken").mkdir()
    before = everything_in(raw)
    assert visitor.drop("/surveys/", {file: b"net_use\nalways\n"}, name=survey).status == 400
    assert everything_in(raw) == before


def test_a_port_in_use_gives_a_plain_message(server, capsys):
    assert main(["open", ".", "--no-browser", "--port", str(server.server_address[1])]) == 1
    assert "Name another port" in capsys.readouterr().err
