"""The one error that users see without a traceback."""

from collections.abc import Iterable
from difflib import get_close_matches

REBUILD_HINT = (
    "awarenet wrote this file, and it has been changed or damaged since. Delete it and run the workflow again. "
    "To change an answer, use corrections.csv beside the raw data."
)


class InputError(ValueError):
    """Something that the user supplied is wrong.

    Attributes:
        place: The file, and where possible the line, or the row and column.
        cause: What is wrong there.
        hint: How to fix it.
    """

    def __init__(self, place: object, cause: str, hint: str) -> None:
        super().__init__(str(place), cause, hint)
        self.place, self.cause, self.hint = str(place), cause, hint

    @property
    def mend(self) -> str:
        """The hint, under the name that released programs may use."""
        return self.hint

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}\n{self.hint}"


def suggest(name: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known name, or else lists them."""
    names = list(known)
    by_lower = {known_name.lower(): known_name for known_name in names}
    nearest = get_close_matches(name.lower(), by_lower, n=1, cutoff=0.6)
    if nearest:
        return f"Did you mean '{by_lower[nearest[0]]}'?"
    return f"Use one of: {some(names, 30)}."


def some(items: Iterable[object], most: int = 12) -> str:
    """Join the first few items and count the rest."""
    texts = [str(item) for item in items]
    rest = f" and {len(texts) - most} more" if len(texts) > most else ""
    return ", ".join(texts[:most]) + rest


def unwritable(failure: OSError) -> InputError:
    hint = "Close any program that has it open, and check the folder's permissions and the free space."
    return InputError(failure.filename or "an output", f"cannot be written or read ({failure.strerror}).", hint)


def plural(count: int, noun: str) -> str:
    many = "people" if noun == "person" else f"{noun}s"
    return f"{count:,} {noun if count == 1 else many}"
