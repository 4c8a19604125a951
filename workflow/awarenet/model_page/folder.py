"""Replace the outputs in a folder that may also hold the user's own files."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from awarenet.errors import InputError
from awarenet.tables import atomic_write, write_text

_LIST_OF_OUTPUTS = ".awarenet-outputs"
# An earlier release wrote these without listing them.
_ALWAYS_OURS = {"equations.tex", "bifurcation.csv", "bifurcation.svg", "bifurcation.png", "flows.svg", "flows.png"}


@contextmanager
def replacing(folder: Path) -> Iterator[tuple[Path, list[str]]]:
    """Yield an empty folder to write in, and a list of notes for the user. At the end, move its files to `folder`.

    Outputs of an earlier run are removed, so that no figure is left from other values. Other files are kept.
    """
    if folder.is_file():
        raise InputError(folder, "this is a file, so nothing can be saved in it.", "Give --save a folder.")
    folder.mkdir(parents=True, exist_ok=True)
    notes: list[str] = []
    with tempfile.TemporaryDirectory() as temporary:
        yield Path(temporary), notes
        listing, new = folder / _LIST_OF_OUTPUTS, {file.name: file for file in sorted(Path(temporary).iterdir())}
        earlier = set(listing.read_text(encoding="utf-8").splitlines()) if listing.is_file() else set()
        for file in sorted(folder.iterdir()):
            if file.name in earlier - new.keys():
                file.unlink()
            elif file.name in new.keys() - earlier - _ALWAYS_OURS:
                notes.append(f"{file} was not written by this command, so it is kept as {_move_aside(file).name}.")
        write_text(listing, "\n".join(new))
        for name, file in new.items():
            with atomic_write(folder / name) as partial:
                shutil.copyfile(file, partial)


def _move_aside(file: Path) -> Path:
    names = (file.with_stem(f"{file.stem}-kept-{number}") for number in count(1))
    return file.rename(next(name for name in names if not name.exists()))
