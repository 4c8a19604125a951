"""Open every file of a survey. A file's format is recognised from its content."""

import hashlib
import io
import re
import sys
import zipfile
import zlib
from collections.abc import Callable, Iterator
from functools import cache, partial
from pathlib import Path, PurePosixPath
from xml.etree.ElementTree import ParseError

from awarenet.errors import InputError
from awarenet.paths import (
    CORRECTIONS_FILE,
    MAP_SUFFIX,
    MEDIA_SUFFIXES,
    NOT_TABLES,
    SETTINGS_SUFFIXES,
    files_of,
    is_clutter,
)
from awarenet.reading.files.cell_marks import scan_xls, scan_zipped_workbook
from awarenet.reading.files.delimited import read_delimited
from awarenet.reading.files.encoding import is_text, to_utf8
from awarenet.reading.files.labelled import is_spss, is_stata, read_labelled
from awarenet.reading.files.sheet import MAX_MEMBERS, Sheet, check_bytes
from awarenet.reading.files.workbook import read_workbook
from awarenet.settings import SurveySettings

_TABLES = {".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".sav", ".zsav", ".dta", ".zip"}
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_A_MAP = "a map; to draw it, name it under 'areas: map' in survey.yaml"
_SLOW_BYTES = 20_000_000
_MAX_NESTING = 3
_MAX_RATIO = 500  # This limits an archive's compression ratio. Real tables compress about 10 to 50 times.


class Opener:
    """Opens files as sheets. For each file or sheet that is left out, it calls `skip` with the name and the reason."""

    def __init__(self, settings: SurveySettings, skip: Callable[[str, str], None]) -> None:
        self.settings, self.skip = settings, skip
        self.unpacked = 0

    def survey(self, path: Path) -> Iterator[Sheet]:
        supporting = self._supporting_tables() if path.is_dir() else set()
        for name, file in files_of(path).items():
            is_supporting = name in supporting or name.lower() in supporting
            if not is_supporting and file.suffix.lower() not in SETTINGS_SUFFIXES:
                yield from self.file(file, name)

    def _supporting_tables(self) -> set[str]:
        """Name the files that other steps read: the corrections, and the areas' figures and map."""
        split, areas = self.settings.split, self.settings.areas
        named = filter(None, [split.areas if split else None, areas.table, areas.map])
        return {CORRECTIONS_FILE, *(PurePosixPath(name).as_posix() for name in named)}

    def file(self, file: Path, name: str) -> Iterator[Sheet]:
        def read() -> bytes:
            size = file.stat().st_size
            check_bytes(name, size)
            if size > _SLOW_BYTES:
                print(f"Reading {name} ({size / 1e6:,.0f} MB).", file=sys.stderr, flush=True)
            return file.read_bytes()

        self.unpacked = 0
        try:
            own = self.settings.for_file(name)
            with file.open("rb") as stream:
                start = stream.read(1024)
            if (is_spss(start) or is_stata(start)) and not own.skip:
                yield from _with_digest([read_labelled(name, file, is_spss(start), own.encoding)], file)
            else:
                yield from self._sheets(name, read, depth=0)
        except OSError as failure:
            hint = "Close any program that has it open, and check that you may read it."
            raise InputError(name, f"the file cannot be read ({failure.strerror}).", hint) from None

    def _sheets(self, name: str, read: Callable[[], bytes], depth: int) -> Iterator[Sheet]:
        suffix, own = PurePosixPath(name).suffix.lower(), self.settings.for_file(name)
        if own.skip or suffix in NOT_TABLES:
            why = _A_MAP if suffix == MAP_SUFFIX else "not a table"
            self.skip(name, "survey.yaml says to skip it" if own.skip else why)
            return
        content = read()
        sheets: list[Sheet] = []
        if content.startswith(b"PK\x03\x04"):
            yield from self._archive(name, content, depth)
        elif content.startswith(_OLD_EXCEL):
            sheets = list(read_workbook(name, content, scan_xls(content), self.skip))
        elif is_spss(content) or is_stata(content):
            sheets = [read_labelled(name, content, is_spss(content), own.encoding)]
        elif re.match(rb"\W*<.{0,1000}/xforms", content, re.DOTALL):
            self.skip(name, "a form, not its answers")
        elif re.match(rb'\W*\{.{0,5000}"(FeatureCollection|Topology)"', content, re.DOTALL):
            self.skip(name, _A_MAP)
        elif is_text(content):
            sheets = [read_delimited(name, to_utf8(content, name, own.encoding))]
        elif suffix in _TABLES:
            raise InputError(name, f"this is not a readable {suffix} file.", "Download or copy it again.")
        else:
            self.skip(name, "a format that cannot be read; export it as CSV if it holds answers")
        yield from _with_digest(sheets, content)

    def _archive(self, name: str, content: bytes, depth: int) -> Iterator[Sheet]:
        try:
            archive = zipfile.ZipFile(io.BytesIO(content))
            self._check_size(name, archive, len(content), depth)
            members = archive.namelist()
            if {"xl/workbook.xml", "xl/workbook.bin", "content.xml"} & set(members):
                workbook, marks = scan_zipped_workbook(archive, content)
                yield from _with_digest(list(read_workbook(name, workbook, marks, self.skip)), content)
                return
            for member in sorted(members):
                if not member.endswith("/") and not any(map(is_clutter, PurePosixPath(member).parts)):
                    yield from self._sheets(f"{name}/{member}", partial(archive.read, member), depth + 1)
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ParseError) as failure:
            hint = "Download it again, or unpack it yourself if it has a password."
            raise InputError(name, f"the file is damaged or locked ({failure}).", hint) from None

    def _check_size(self, name: str, archive: zipfile.ZipFile, packed: int, depth: int) -> None:
        members = [m for m in archive.infolist() if PurePosixPath(m.filename).suffix.lower() not in MEDIA_SUFFIXES]
        size = sum(member.file_size for member in members)
        self.unpacked += size
        check_bytes(name, self.unpacked, "unpacks to")
        if len(members) > MAX_MEMBERS or depth >= _MAX_NESTING or size > max(_MAX_RATIO * packed, 10**8):
            limits = f"{MAX_MEMBERS:,} files, {_MAX_NESTING} archives deep, and {_MAX_RATIO} times its own size"
            cause = f"the archive unpacks to more than the limit of {limits}."
            raise InputError(name, cause, "Unpack the tables that you need yourself.")


def _with_digest(sheets: list[Sheet], source: bytes | Path) -> list[Sheet]:
    def of_file(file: Path) -> str:
        with file.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()

    # A file on disk is hashed only on request, because it may be very large and its digest is seldom needed.
    digest = partial(of_file, source) if isinstance(source, Path) else hashlib.sha256(source).hexdigest
    for sheet in sheets:
        sheet.digest = cache(digest)
    return sheets
