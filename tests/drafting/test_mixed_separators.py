"""One select-all column that was typed in several ways."""

import numpy as np
import pytest

from awarenet.drafting.draft import write_draft
from support import folder_of, indicators

ANSWERS = np.array(["Radio", "Town crier", "Family/Friends", "Health worker", "Church or mosque", "TV"])


def joined(separator, case=str):
    return lambda chosen: case(separator.join(chosen))


def with_and(chosen):
    return " and ".join(filter(None, [", ".join(chosen[:-1]), chosen[-1]]))


def in_turn(chosen):
    return "".join(answer + [",", " ", "; "][i % 3] for i, answer in enumerate(chosen))


def write(folder, cells):
    write_draft(folder_of(folder, [["id", "sources"], *enumerate(cells)]))


@pytest.mark.parametrize("count", [60, 600])
@pytest.mark.parametrize(
    "styles",
    [
        (joined(", "), joined(" ", str.title)),
        (joined(","), joined(" ", str.lower), joined(" ", str.upper)),
        (joined(";"), joined(", ", str.lower), joined(" ")),
        (joined(", "), joined(" / "), joined(" & "), joined("+")),
        (joined("|"), joined("\n"), joined(" - ")),
        (joined(", "), with_and),
        (joined(", "), in_turn, joined(" ")),
    ],
)
def test_every_answer_is_listed_once_and_counted(tmp_path, styles, count):
    ticks = np.random.default_rng(count).random((count, len(ANSWERS))) < [0.6, 0.4, 0.4, 0.3, 0.3, 0.3]
    ticks[~ticks.any(axis=1), 0] = True
    write(tmp_path, [styles[i % len(styles)](list(ANSWERS[row])) for i, row in enumerate(ticks)])
    found = {name.lower(): share for name, share in indicators(tmp_path).items()}
    expected = {f"sources={answer}".lower(): share for answer, share in zip(ANSWERS, ticks.mean(axis=0), strict=True)}
    assert found == pytest.approx(expected)
    assert "sources=Radio" in indicators(tmp_path)


def test_an_answer_that_only_the_team_with_spaces_has(tmp_path):
    commas = ["Radio", "TV", "Clinic", "Radio, TV", "TV, Clinic"]
    spaces = ["radio tv", "radio clinic", "tv clinic", "radio poster", "tv poster"]
    write(tmp_path, (commas + spaces) * 3)
    expected = {"sources=Radio": 0.5, "sources=TV": 0.6, "sources=Clinic": 0.4, "sources=poster": 0.2}
    assert indicators(tmp_path) == pytest.approx(expected)


def test_an_answer_that_is_made_of_two_others_stays_whole_with_a_comment(tmp_path):
    write(tmp_path, ["Radio", "Community", "Community radio", "Radio, TV", "TV, Community radio"] * 4)
    expected = {"sources=Radio": 0.4, "sources=Community": 0.2, "sources=Community radio": 0.4, "sources=TV": 0.4}
    assert indicators(tmp_path) == pytest.approx(expected)
    assert "a list of other answers: Community radio" in (tmp_path / "questionnaire.yaml").read_text(encoding="utf-8")
