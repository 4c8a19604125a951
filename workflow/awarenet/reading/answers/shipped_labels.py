"""A file's value labels outrank the codes of a shipped questionnaire, because a country may use codes of its own."""

from collections.abc import Callable, Mapping

from awarenet.questionnaire.choices import Choices
from awarenet.questionnaire.vocabulary import DECLINED, NO_ANSWER, is_other
from awarenet.reading.answers.labelled_codes import says_no_answer
from awarenet.reading.layout.wording import content
from awarenet.text import key, words


class ShippedLabels:
    """Reads one column's labels. `labels` has them by code, and `by_word` looks up a text that is known as it is."""

    def __init__(self, choices: Choices, labels: Mapping[str, str], by_word: Callable[[str], int | None]) -> None:
        self._choices, self._by_word = choices, by_word
        worded = ((frozenset(content(text)), meaning) for text, meaning in choices.written.items())
        self._by_content = {said: meaning for said, meaning in worded if len(said) > 1}
        self._names_species = any(word in choices.implied for label in labels.values() for word in words(label))
        stated = {code: self.meaning(code, label) for code, label in labels.items()}
        self.follow_the_codes = all(
            meaning is None or meaning < 0 or choices.written.get(code) == meaning for code, meaning in stated.items()
        )

    def of_words(self, text: str) -> int | None:
        """A listed label may have other words for a net, as in "only treated bednets"."""
        found = self._by_word(text)
        return self._by_content.get(frozenset(content(text))) if found is None else found

    def meaning(self, code: str, label: str) -> int | None:
        """Return None for a label that is not understood, whatever its code."""
        found, listed = self.of_words(label), self._choices.written.get(code)
        if key(label) in NO_ANSWER or (found is not None and found >= 0):
            return found
        # "Other" may be another species, and "not present" may be said of the parasites.
        if (is_other(label) and self._names_species) or code in self._choices.usual_codes:
            return None
        if found is None and says_no_answer(label) and (code in NO_ANSWER or listed == DECLINED):
            return DECLINED
        return found
