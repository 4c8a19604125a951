"""Find a model file by name or path."""

from contextlib import suppress
from os import PathLike
from pathlib import Path
from typing import Any

from awarenet.errors import InputError, suggest
from awarenet.yamlfile import read_own_yaml, read_yaml

ADVISER = "programme"  # the model from which the advice on nets is computed
_PUBLISHED = Path(__file__).with_name("published")


def published_models() -> dict[str, Path]:
    return {path.stem: path for path in sorted(_PUBLISHED.glob("*.yaml"))}


def model_file(name_or_file: str | PathLike[str], folders: tuple[Path, ...] = (Path(),)) -> Path:
    """Return a published model's file, or else the first file of that name in `folders`."""
    published = published_models()
    if str(name_or_file) in published:
        return published[str(name_or_file)]
    for folder in folders:
        if (folder / name_or_file).is_file():
            return folder / name_or_file
    raise InputError(
        name_or_file,
        "there is no such model or file.",
        f"{suggest(str(name_or_file), published)} For a model of your own, give the path of its YAML file.",
    )


def _read_unvalidated(file: Path) -> Any:
    return read_own_yaml(file) if file.parent == _PUBLISHED else read_yaml(file).data


def literature_values(files: list[Path]) -> dict[str, float]:
    """For each survey estimate, return the baseline of the parameter that it supplies in the first model that uses it.

    The files are not validated, which avoids the slow import of sympy. The model stage reports any error in them.
    """
    found: dict[str, float] = {}
    for file in files:
        with suppress(InputError, AttributeError, KeyError, TypeError, ValueError):
            for parameter in _read_unvalidated(file)["parameters"].values():
                if isinstance(parameter, dict) and "survey" in parameter:
                    found.setdefault(parameter["survey"].strip(), float(parameter["value"]))
    return found
