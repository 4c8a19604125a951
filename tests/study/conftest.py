import subprocess
import sys

import pytest

from awarenet.cli import main
from golden_files import FEW_DRAWS, STUDIES, run_study


class StudyFolder:
    def __init__(self, path, *flags):
        self.path, self.raw, self.surveys = path, path / "data/raw", path / "results/surveys"
        assert main(["init", str(path), *flags]) == 0
        (path / "config/config.yaml").write_text(FEW_DRAWS)

    def command(self, *flags):
        return [sys.executable, "-m", "awarenet", "run", str(self.path), *flags]

    def run(self, *flags, succeeds=True):
        done = subprocess.run(self.command(*flags), capture_output=True, text=True, encoding="utf-8")
        said = done.stdout + done.stderr
        assert (done.returncode == 0) == succeeds, said
        assert "Traceback" not in said
        return said

    def tables(self):
        files = (file for folder in ("data/processed", "results") for file in (self.path / folder).rglob("*.csv"))
        return {file.relative_to(self.path).as_posix(): file.read_bytes() for file in files}


@pytest.fixture(scope="session")
def new_study(tmp_path_factory):
    return lambda *flags: StudyFolder(tmp_path_factory.mktemp("study") / "the team's {study}", *flags)


@pytest.fixture
def study(new_study):
    return new_study()


@pytest.fixture(scope="session")
def studies(tmp_path_factory):
    """A folder with a finished run of each study that has golden files."""
    parent = tmp_path_factory.mktemp("golden")
    for name in STUDIES:
        run_study(name, parent / name)
    return parent
