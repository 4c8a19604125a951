import re
import shutil

import pandas as pd
import pytest
import yaml

from awarenet.cli import main
from awarenet.examples import field, kap
from awarenet.reading.steps import read_survey
from support import ROOT, indicators

KAP = ROOT / "data/raw/example-kap"


def test_the_field_example_is_the_generators_and_its_mistakes_are_found():
    folder = ROOT / "data/raw/example-field"
    assert (folder / "responses.csv").read_text() == field.example().to_csv(index=False, lineterminator="\n")
    assert {13, 44, 59, 202, 307} <= set(read_survey(folder).issues["row"].dropna())


def test_the_kap_example_is_the_generators_and_scores_as_by_hand():
    assert (KAP / "export.csv").read_text() == kap.as_export(kap.example())
    rows = pd.read_csv(KAP / "export.csv", sep=";", na_filter=False, dtype=str)
    rights = zip(rows.columns[5:9], ["Mosquito bites", "At night", "Standing water", "No"], strict=True)
    knowledge = [(rows[header] == right).mean() for header, right in rights]
    knowledge.append(rows.iloc[:, 10:13].astype(int).to_numpy().mean())
    found = indicators(KAP)
    assert found["knowledge"] == pytest.approx(sum(knowledge) / 5)
    assert found["serious"] == pytest.approx(
        (rows["From 1 to 7, how serious is malaria here?"].astype(int).mean() - 1) / 6
    )
    assert found["M"] == pytest.approx(1 + 4 * (5 * found["knowledge"] + 4 * found["attitude"]) / 9)


def test_the_tutorial_shows_the_shipped_questionnaire_and_starts_from_a_draft_that_works(tmp_path):
    shipped = yaml.safe_load((KAP / "questionnaire.yaml").read_text())
    blocks = re.findall(r"```yaml\n(.*?)```", (ROOT / "docs/tutorial.md").read_text(encoding="utf-8"), re.DOTALL)
    decided = {name: entry for block in blocks[1:] for name, entry in yaml.safe_load(block).items()}
    assert len(decided) > 10
    assert decided.items() <= (shipped | shipped["questions"]).items()
    shutil.copy(KAP / "export.csv", tmp_path)
    main(["draft", str(tmp_path)])
    assert blocks[0] in (tmp_path / "questionnaire.yaml").read_text(encoding="utf-8")
    assert indicators(tmp_path)["what_causes_malaria=The sun"] == indicators(KAP)["cause=The sun"]
