"""Digests of content, code and packages. Results follow these, never a file's date."""

import hashlib
import json
import sys
from dataclasses import asdict, is_dataclass
from functools import cache
from importlib import metadata
from pathlib import Path

from awarenet import __version__
from awarenet.paths import PACKAGE, files_of

EVERY_JOBS_CODE = ("study", "results", "questionnaire")
PACKAGES = (
    *("jinja2", "matplotlib", "numpy", "pandas", "pandera", "pillow", "pydantic", "pyreadstat", "python-calamine"),
    *("python-docx", "pyyaml", "scipy", "snakemake", "statsmodels", "sympy", "xlrd", "xlsxwriter"),
)


def as_json(value: object) -> str:
    return json.dumps(asdict(value) if is_dataclass(value) and not isinstance(value, type) else value)


def digest(value: object) -> str:
    return hashlib.sha256(as_json(value).encode()).hexdigest()[:24]


@cache
def file_digest(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as failure:  # the job that reads the file reports this
        return str(failure.strerror)


@cache
def raw_digests(survey: Path) -> dict[str, str]:
    try:
        return {name: file_digest(file) for name, file in files_of(survey).items()}
    except OSError as failure:
        return {survey.name: str(failure.strerror)}


@cache
def versions() -> dict[str, str]:
    own = {"awarenet": __version__, "python": ".".join(map(str, sys.version_info[:3]))}
    return own | {name: metadata.version(name) for name in PACKAGES}


@cache
def code_digest(packages: tuple[str, ...] | None) -> str:
    """A digest of these packages of the library, of the code that every job uses, and of the dependencies' versions.

    With None, it covers the whole library.
    """
    folders = [PACKAGE] if packages is None else [PACKAGE / name for name in (*EVERY_JOBS_CODE, *packages)]
    nested = [file for folder in folders for file in sorted(folder.rglob("*"))]
    files = [
        file for file in [*sorted(PACKAGE.iterdir()), *nested] if file.is_file() and "__pycache__" not in file.parts
    ]
    return digest([versions(), *map(file_digest, files)])
