import pytest

from awarenet.paths import RAW


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return RAW / tmp_path.name  # A name of its own, since a process keeps each folder's digest.
