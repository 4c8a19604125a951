import json
import re
import subprocess

import pytest

from awarenet.cli import main
from awarenet.settings import StudySettings, SurveySettings
from support import MODELS, ROOT, folder_of, respondents


def test_check_prints_json_and_writes_nothing(tmp_path, capsys):
    table = respondents()[["q1", "has_net", "net_use"]].assign(q2=["x"] + ["3"] * 39)
    before = sorted(folder_of(tmp_path, table).rglob("*"))
    assert main(["check", str(tmp_path), "--json"]) == 0
    out, err = capsys.readouterr()
    found = json.loads(out)
    assert list(found["estimates"]["b"]) == ["estimate", "se", "lower", "upper", "n"]
    assert (found["respondents"], found["estimates"]["omega_u"]) == (40, None)
    assert list(found["issues"][-1].values())[:4] == ["answers.csv", 2, "q2", "x"]
    assert "1 was read as strongly disagree" in err
    assert sorted(tmp_path.rglob("*")) == before


def test_check_shows_which_column_became_which_question(tmp_path, capsys):
    assert main(["check", str(folder_of(tmp_path, [["Q17"], ["yes"]]))]) == 0
    assert re.search(r"has_net +<- Q17", capsys.readouterr().out)


def test_model_prints_a_reference_point_and_saves_its_diagrams(tmp_path, capsys):
    expected = MODELS["hong"]["points"]["centres of the printed ranges of gamma and delta"]
    assert (
        main(["model", "hong", "--set", "gamma=0.0012", "--set", "delta=0.0083", "--json", "--save", str(tmp_path)])
        == 0
    )
    found = json.loads(capsys.readouterr().out)
    assert found.keys() >= expected.keys() - {"set"}
    assert found["critical_r0"] == pytest.approx(expected["critical_r0"], rel=1e-3)
    assert {"equations.tex", "flows.svg", "bifurcation.png"} <= {path.name for path in tmp_path.iterdir()}


@pytest.mark.parametrize("words", ["check nowhere", "model hnog", "model hong --set b", "run nowhere", "form a.csv"])
def test_a_mistake_exits_1_with_a_message_on_standard_error(words, capsys):
    assert main(words.split()) == 1
    out, err = capsys.readouterr()
    assert (out, len(err.splitlines())) == ("", 2)


def test_init_replaces_nothing(tmp_path):
    main(["init", str(tmp_path)])
    assert list((tmp_path / "data/raw").iterdir()) == []
    (tmp_path / "config/config.yaml").write_text("seed: 9")
    main(["init", str(tmp_path), "--example"])
    assert (tmp_path / "config/config.yaml").read_text() == "seed: 9"
    assert (tmp_path / "data/raw/hong-2025/tally.csv").exists()


def test_the_settings_page_lists_every_key_and_its_default():
    page = (ROOT / "config/README.md").read_text(encoding="utf-8")
    for shape, section in zip((SurveySettings, StudySettings), page.split("\n## ")[1:3], strict=True):
        rows = dict(re.findall(r"^\| `(\w+)` \| (.*?) \|", section, re.MULTILINE))
        assert rows.keys() == shape.model_fields.keys()
        for name, field in shape.model_fields.items():
            if isinstance(field.default, int | float):
                assert rows[name] == str(field.default).lower()


def test_init_makes_git_ignore_answers_beside_the_users_own_lines(tmp_path):
    (tmp_path / ".gitignore").write_text("*.tmp\n!/data/")
    for _ in range(2):
        assert main(["init", str(tmp_path)]) == 0
    subprocess.run(["git", "init", "--quiet"], cwd=tmp_path, check=True)
    for file in ("data/raw/answers.csv", "notes.tmp"):
        assert subprocess.run(["git", "check-ignore", "--quiet", file], cwd=tmp_path).returncode == 0
    assert (tmp_path / ".gitignore").read_text().count("/results/") == 1
