"""REDCap's data dictionary, which gives wording and labels to an export of codes."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from awarenet.reading.files.sheet import Sheet
from awarenet.text import key

_HEADERS = (
    ("variablefieldname", "fieldname"),
    ("fieldtype",),
    ("fieldlabel",),
    ("choicescalculationsorsliderlabels", "selectchoicesorcalculations"),
)
_OPTIONAL_HEADERS = (("textvalidationtypeorshowslidernumber",), ("identifier",))
_BUILT_IN = {"yesno": "1, Yes | 0, No", "truefalse": "1, True | 0, False"}


@dataclass(frozen=True)
class DictionaryEntry:
    name: str
    type: str
    wording: str
    choices: dict[str, str]
    validation: str
    is_identifier: bool


def _columns(sheet: Sheet, wanted: tuple[tuple[str, ...], ...]) -> list[int]:
    """Find the position of each wanted column from its possible headers. An absent column gets -1."""
    header = [key(cell) for cell in sheet.top[0]] if sheet.top else []
    return [next((i for i, cell in enumerate(header) if cell in names), -1) for names in wanted]


def is_dictionary(sheet: Sheet) -> bool:
    return -1 not in _columns(sheet, _HEADERS)


def read_dictionary(sheet: Sheet) -> Iterator[DictionaryEntry]:
    columns = _columns(sheet, _HEADERS + _OPTIONAL_HEADERS)
    cells = sheet.load([i for i in columns if i >= 0]).reindex(columns=columns).astype(object).fillna("")
    for name, kind, wording, choices, validation, identifier in cells.to_numpy()[1:]:
        listed = _BUILT_IN.get(kind, choices if kind in ("radio", "dropdown", "checkbox") else "")
        pairs = (choice.partition(",") for choice in listed.split("|") if "," in choice)
        labels = {code.strip(): label.strip() for code, _, label in pairs}
        yield DictionaryEntry(name.strip(), kind, wording, labels, validation, key(identifier) == "y")


def apply_dictionary(entries: Mapping[str, DictionaryEntry], sheet: Sheet) -> None:
    for i, header in enumerate(sheet.top[0] if sheet.top else []):
        name, _, code = header.strip().partition("___")  # A checkbox field has a column name___code for each choice.
        if entry := entries.get(header.strip()):
            sheet.wordings[i], sheet.labels[i] = entry.wording, entry.choices
            sheet.from_dictionary.add(i)
        elif name in entries and code in entries[name].choices:
            sheet.wordings[i] = f"{entries[name].wording} (choice={entries[name].choices[code]})"
