"""Recognise a DHS or MIS women's or children's recode, and choose which of its many columns to read."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from awarenet.drafting.entries import Reason
from awarenet.errors import InputError, some
from awarenet.reading.files.sheet import Sheet
from awarenet.reading.layout.weight_columns import weight_likelihood
from awarenet.yamlfile import read_own_yaml

STANDARD = read_own_yaml(Path(__file__).with_name("recodes.yaml"))
REPEATS = "numbered repeats, such as one for each child"
OTHER_SUBJECTS = "standard variables on other subjects"
_STANDARD_NAME, _DRAFTED, _SUBJECTS, _REPEAT = (
    re.compile(STANDARD[name], re.IGNORECASE) for name in ("standard", "drafted", "subjects", "repeat")
)
_LEAST_MARKS = 3


@dataclass(frozen=True)
class Recode:
    sheet: Sheet

    @property
    def names(self) -> list[str]:
        return [name.strip().lower() for name in self.sheet.top[0]]

    @property
    def is_of_children(self) -> bool:
        return not set(self.names).isdisjoint(STANDARD["of_a_child"])

    def narrowed(self) -> tuple[Sheet, dict[Reason, list[str]]]:
        """Return the sheet without the headers of the columns that need not be loaded, and those headers by reason."""
        sheet, reasons = self.sheet, self._reasons_to_leave_out()
        left_out = defaultdict(list)
        for i, reason in reasons.items():
            left_out[reason].append(sheet.top[0][i])
        header = ["" if i in reasons else name for i, name in enumerate(sheet.top[0])]
        rows = [["" if i in reasons else cell for i, cell in enumerate(row)] for row in sheet.top[1:]]
        wordings = {i: wording for i, wording in sheet.wordings.items() if i not in reasons}
        return replace(sheet, top=[header, *rows], wordings=wordings), left_out

    def _reasons_to_leave_out(self) -> dict[int, Reason]:
        names, wordings, needed = self.names, self.sheet.wordings, _needed_names()
        stems = {i: found[1] for i, name in enumerate(names) if (found := _REPEAT.fullmatch(name))}
        # The boxes of a country's own select-all question may be numbered too, but their labels differ.
        alike = Counter((stem, wordings[i]) for i, stem in stems.items() if i in wordings)
        reasons = {}
        for i, name in enumerate(names):
            wording = wordings.get(i, "")
            if i in stems and (_STANDARD_NAME.fullmatch(stems[i]) or alike[stems[i], wording] > 1):
                reasons[i] = REPEATS
            elif _STANDARD_NAME.fullmatch(name) and name not in needed and not is_drafted(name, wording):
                reasons[i] = OTHER_SUBJECTS
        return reasons


def is_drafted(name: str, wording: str) -> bool:
    """Whether a column is a country's own variable, or a standard one that bears on malaria."""
    return not _STANDARD_NAME.fullmatch(name) or bool(_DRAFTED.fullmatch(name) or _SUBJECTS.search(wording))


def find_recode(sheets: Sequence[Sheet]) -> Recode | None:
    recodes = [Recode(sheet) for sheet in sheets if len(sheet.top) > 1 and _is_recode(Recode(sheet))]
    files = list(dict.fromkeys(recode.sheet.file for recode in recodes))
    if len(files) > 1:
        cause = "each is a women's or children's recode, and the rows and weights of two recodes cannot be pooled."
        hint = (
            "Put each in a folder of its own. Or skip all but one in survey.yaml, "
            f'as in files: {{"{files[-1]}": {{skip: true}}}}'
        )
        raise InputError(some(files), cause, hint)
    return recodes[0] if len(recodes) == 1 else None


def _is_recode(recode: Recode) -> bool:
    names, sheet = recode.names, recode.sheet
    if len(set(names) & set(STANDARD["marks"])) < _LEAST_MARKS or set(names) & set(STANDARD["never_with"]):
        return False
    weights = [i for i, name in enumerate(names) if [name] in STANDARD["design"]["weight"]]
    has_weight = any(
        weight_likelihood([names[i], sheet.wordings.get(i, "")], (row[i] for row in sheet.top[1:])) for i in weights
    )
    return has_weight or not set(names).isdisjoint(STANDARD["sure_marks"])


def _needed_names() -> set[str]:
    """The standard variables that give the design, the groups and the population."""
    women, children = STANDARD["women"], STANDARD["children"]
    return {
        *(name for options in STANDARD["design"].values() for option in options for name in option),
        *(STANDARD[role] for role in ("survey", "region", "ever_married_sample", "alive")),
        *STANDARD["dates"].values(),
        *(entry["header"] for part in ("groups", "questions") for entry in STANDARD[part].values()),
        *(women["years"], children["years"], children["sex"], *children["months"]),
    }
