"""What `survey.yaml` asks of the reader, checked against the questionnaire."""

from awarenet.errors import suggest
from awarenet.questionnaire.questions import DESIGN, DETAILS, LIKERT, with_items
from awarenet.reading.answers.cells import given_meaning
from awarenet.settings import FileSettings, SurveySettings
from awarenet.text import key
from awarenet.yamlfile import Document, Location

KEEP, AREA = "keep:", "area:"
GROUPS = ("site", "zone", "sex")


class Plan:
    def __init__(self, settings: SurveySettings, document: Document) -> None:
        self.settings, self.document = settings, document
        self.questions = with_items(settings.likert.items)
        self.items = [name for name, question in self.questions.items() if question.is_item]
        if len({key(item) for item in settings.likert.items}) < len(settings.likert.items):
            raise document.error(("likert", "items"), "a statement is listed twice.", "List it once.")
        self.selectors = {KEEP + header: header for header in settings.keep}
        self.selectors |= {AREA + header: header for header in (settings.split.by if settings.split else [])}
        self.reversed = [self._item(name, ("likert", "reverse")) for name in settings.likert.reverse]
        self._check(FileSettings(columns=settings.columns, answers=settings.answers), ())
        for pattern, own in settings.files.items():
            self._check(own, ("files", pattern))

    def named(self, own: FileSettings) -> dict[str, list[str]]:
        """Every header that the settings name, by the part that its column plays."""
        return {
            **{f"item{i}": [header] for i, header in enumerate(self.settings.likert.items, 1)},
            **{self._field(name): headers for name, headers in own.columns.items()},
            **{role: [header] for role, header in self.selectors.items() if header not in own.columns},
        }

    def given(self, own: FileSettings, name: str) -> dict[str, int]:
        """The meanings that `answers` gives to one question's cells."""
        question = self.questions[name]
        entries = dict(own.answers.get("likert", {})) if question.is_item else {}
        for field, meanings in own.answers.items():
            entries |= meanings if self._field(field) == name else {}
        found = {key(cell): given_meaning(question.scale, text) for cell, text in entries.items()}
        return {cell: meaning for cell, meaning in found.items() if meaning is not None}

    def _field(self, name: str) -> str:
        """A study's own statement may be called by its header, and any of our questions by its number."""
        own = {key(self.questions[item].wording): item for item in self.items if self.settings.likert.items}
        numbered = {f"q{q.number}": q.name for q in self.questions.values() if q.number}
        return (numbered | own).get(key(name), name)

    def _item(self, name: str, location: Location) -> str:
        item = self._field(name).lower()
        if item not in self.items:
            known = self.settings.likert.items or self.items
            raise self.document.error(location, f"'{name}' is not one of the statements.", suggest(name, known))
        return item

    def _check(self, own: FileSettings, within: Location) -> None:
        for section, known in (
            ("columns", [*self.questions, *DETAILS, *DESIGN]),
            ("answers", [*self.questions, "likert", *GROUPS]),
        ):
            for name in getattr(own, section):
                if self._field(name) not in known:
                    raise self.document.error(
                        (*within, section, name), f"'{name}' is not a field.", suggest(name, known)
                    )
        for name, meanings in own.answers.items():
            scale = LIKERT if name == "likert" or name in GROUPS else self.questions[self._field(name)].scale
            for cell, text in meanings.items():
                if name not in GROUPS and given_meaning(scale, text) is None:
                    mend = f"Use one of: {', '.join(scale.names)}, missing."
                    raise self.document.error(
                        (*within, "answers", name, cell), f"'{text}' is no answer to {name}.", mend
                    )
