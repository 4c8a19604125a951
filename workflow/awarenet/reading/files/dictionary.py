"""REDCap's data dictionary, which gives wording and labels to an export of codes."""

from collections.abc import Callable

from awarenet.reading.files.sheet import Sheet
from awarenet.text import key

_HEADERS = (
    ("variablefieldname", "fieldname"),
    ("fieldtype",),
    ("fieldlabel",),
    ("choicescalculationsorsliderlabels", "selectchoicesorcalculations"),
)
_BUILT_IN = {"yesno": "1, Yes | 0, No", "truefalse": "1, True | 0, False"}


def apply_dictionaries(sheets: list[Sheet], skip: Callable[[str, str], None]) -> list[Sheet]:
    """Label the other sheets from any dictionary among them, and return those others."""
    entries: dict[str, tuple[str, dict[str, str]]] = {}
    others = []
    for sheet in sheets:
        header = [key(cell) for cell in sheet.top[0]] if sheet.top else []
        columns = [next((i for i, cell in enumerate(header) if cell in names), -1) for names in _HEADERS]
        if -1 in columns:
            others.append(sheet)
            continue
        skip(sheet.name, "a data dictionary, used for wording and labels")
        for name, kind, wording, choices in sheet.load(columns)[columns].to_numpy()[1:]:
            listed = _BUILT_IN.get(kind, choices if kind in ("radio", "dropdown") else "")
            pairs = (choice.partition(",") for choice in listed.split("|") if "," in choice)
            entries[name.strip()] = wording, {code.strip(): label.strip() for code, _, label in pairs}
    for sheet in others:
        for i, name in enumerate(sheet.top[0] if sheet.top else []):
            if name.strip() in entries:
                sheet.wordings[i], sheet.labels[i] = entries[name.strip()]
    return others
