"""Convert a text file to UTF-8."""

import codecs
import re

from awarenet.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LEGACY = ("cp1252", "mac_roman", "cp850")  # Excel saves text in these on Windows, old Macs and DOS.
# The right legacy encoding is taken to be the one that yields the most of these common letter sequences.
_LIKELY = re.compile("[a-z][éèêçãõáíóúâôàû]|[éÉàÀ][a-z ]|[a-z]’[a-z]|\xa0")
_INVALID_BYTE = re.compile("[\udc80-\udcff]")  # "surrogateescape" puts these in place of bytes that are not UTF-8.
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
    """Detect UTF-16 or UTF-32 from a byte order mark, or UTF-16 from zeros in every second byte."""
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
    if not _INVALID_BYTE.search(text):
        return content
    sample = content[:_SAMPLE]
    legacy = max(_LEGACY, key=lambda name: len(_LIKELY.findall(sample.decode(name, errors="replace"))))
    # Only the invalid bytes are converted, because two exports that were pasted together may differ in encoding.
    table = {0xDC00 + byte: bytes([byte]).decode(legacy, errors="replace") for byte in range(128, 256)}
    return text.translate(table).encode()
