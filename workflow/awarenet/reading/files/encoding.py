"""Bring a text file to UTF-8."""

import codecs
import re

from awarenet.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LEGACY = ("cp1252", "mac_roman", "cp850")  # Windows, old Mac and DOS, as Excel saves them
_LIKELY = re.compile("[a-z][éèêçãõáíóúâôàû]|[éÉàÀ][a-z ]|[a-z]’[a-z]|\xa0")
_SAMPLE = 1_000_000


def to_utf8(content: bytes, place: str, encoding: str | None = None) -> bytes:
    encoding = encoding or _wide_encoding(content)
    if encoding:
        try:
            content = content.decode(encoding).encode()
        except (UnicodeError, LookupError):
            hint = "Save it again as 'CSV UTF-8', or name its encoding under 'files' in survey.yaml."
            raise InputError(place, f"the text cannot be read as {encoding}.", hint) from None
    elif not content.isascii():
        content = _from_narrow(content)
    return content.removeprefix(codecs.BOM_UTF8).replace(b"\0", b"").rstrip(b"\x1a")


def is_text(content: bytes) -> bool:
    start = content[:4096]
    controls = len(re.findall(rb"[\x00-\x08\x0e-\x19]", start))
    return controls <= max(len(start) / 100, 1) or _wide_encoding(start) is not None


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:400]
    for nulls, letters, encoding in ((1, 0, "utf-16-le"), (0, 1, "utf-16-be")):
        if start[nulls::2].count(0) > 0.4 * len(start) and not start[letters::2].count(0):
            return encoding
    return None


def _from_narrow(content: bytes) -> bytes:
    text = content.decode("utf-8", errors="surrogateescape")
    strays = re.compile("[\udc80-\udcff]")
    if not strays.search(text):
        return content
    sample = content[:_SAMPLE]
    legacy = max(_LEGACY, key=lambda name: len(_LIKELY.findall(sample.decode(name, errors="replace"))))
    # Whatever is valid UTF-8 stays so: two exports pasted together may differ in encoding.
    table = {0xDC00 + byte: bytes([byte]).decode(legacy, errors="replace") for byte in range(128, 256)}
    return text.translate(table).encode()
