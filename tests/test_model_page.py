"""`awarenet model --save`, with the commands of docs/own-model.md. All values are invented."""

import re
import shlex
from contextlib import chdir

import numpy as np
import pytest

from awarenet import load_model
from awarenet.cli import main
from awarenet.model.description.describe import describe
from awarenet.model_page.folder import replacing
from awarenet.report.figures import diagram, diagram_layout
from awarenet.report.symbols import rate_as_mathtext
from awarenet.results.model_records import MODEL_DESCRIPTION
from awarenet.results.model_tables import CONTOURS, CURVES, ELASTICITIES, MODEL_PARAMETERS, SENSITIVITY
from awarenet.tables import read_json, read_table
from model_files import CONTROL, NUMBER, PAGE, RELAPSING, TUTORIAL, flow, ross

pytestmark = pytest.mark.xdist_group("model page")


def text_of(folder):
    return " ".join(re.sub(r"<[^>]*>", " ", (folder / "report.html").read_text(encoding="utf-8")).split())


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("model")
    (folder / "ross-macdonald.yaml").write_text(TUTORIAL, encoding="utf-8")
    (folder / "control.yaml").write_text(CONTROL)
    figures, control = (shlex.split(line) for line in re.findall(r"^awarenet (model .* --save .*)", PAGE, re.MULTILINE))
    with chdir(folder):
        assert main([*figures, *control[-2:]]) == 0
    return folder / "out"


def test_the_tables_follow_the_formula_of_r0(saved):
    slopes = {row.parameter: row.elasticity for row in ELASTICITIES.read(saved)}
    assert [slopes[name] for name in ("bites", "g", "use")] == pytest.approx([1, -1, -0.3 / 0.7], abs=1e-6)
    grid = CONTOURS.read_frame(saved)
    assert (grid["x"].max(), grid["y"].min()) == (1, 0.05)
    assert np.allclose(grid["r0"], np.sqrt(NUMBER) * (1 - 0.6 * grid["x"]) / 0.7 * 0.1 / grid["y"])
    for row in SENSITIVITY.read(saved):
        assert row.source == "assumed"
        assert np.sign(row.prcc) == np.sign(slopes[row.parameter])


def test_each_curve_is_the_solution_at_its_value(saved):
    last = CURVES.read_frame(saved).query("day == 365 and output == 'I'")
    start = {"S": 9900, "I": 100, "U": 20_000}
    expected = load_model(saved.parent / "ross-macdonald.yaml").solve([365], start, {"use": [0, 0.5, 0.9]})[:, 0, 1]
    assert last["size"].tolist() == pytest.approx(expected, rel=1e-5)


def test_the_page_shows_every_figure_and_claims_no_survey_or_literature(saved):
    shown = set(re.findall(r'data-file="([^"]*)"', (saved / "report.html").read_text(encoding="utf-8")))
    assert shown == {file.stem for file in saved.glob("*.png")} >= {"tornado", "curves_1", "contours_1", "control"}
    text = text_of(saved)
    assert "are not prices" in text
    assert not re.search("literature|workbook|survey's", text)


def test_the_page_states_the_infections_that_the_best_strategy_averts(saved):
    rows = read_table(saved / "control.csv").set_index("strategy")
    assert rows["objective"].idxmin() == "use+g"
    assert f"it averts {rows.loc['use+g', 'infections_averted']:,.0f} infections" in text_of(saved)


def test_a_level_is_not_divided_by_the_population_and_only_chosen_parameters_are_sampled(tmp_path):
    immunity = ("  U: Sus", "  B: Immunity\n  U: Sus"), flow("{to: B, rate: 0.2*I/N}"), flow("{from: B, rate: 0.01*B}")
    cited = ("meaning: Recovery rate", "source: A trial")
    model = ross(tmp_path, *immunity, cited)
    flags = ["--sample", "gamma,g", "--draws", "200", "--days", "50"]
    assert main(["model", str(model.path), "--save", str(tmp_path), *flags]) == 0
    [endemic] = read_json(tmp_path / "summary.json")["endemic"]
    assert f"Immunity, B level 0 {20 * endemic['prevalence']:.1f}" in text_of(tmp_path)
    assert {row.parameter: row.source for row in SENSITIVITY.read(tmp_path)} == {"gamma": "literature", "g": "assumed"}
    assert [row.parameter for row in MODEL_PARAMETERS.read(tmp_path) if row.lower != row.upper] == ["g", "gamma"]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--vary b", "Add --save"),
        ("--save X --vary bb", "Did you mean 'b'"),
        ("--save X --vary b=0,2", "outside its bounds"),
        ("--save X --vary b=low", "not a list of numbers"),
        ("--save X --contour b", "two different parameters"),
        ("--save X --range b=0.7,1", "does not hold the value"),
        ("--save X --set tau=0 --sample tau", "--range tau=0,1"),
        ("--save X --days 0", "from 1 day"),
        ("--save X --draws 5", "draws"),
        ("--save X --control nowhere.yaml", "nowhere.yaml"),
    ],
)
def test_a_bad_flag_is_named_and_nothing_is_written(tmp_path, capsys, flags, message):
    assert main(["model", "hong", *(str(tmp_path) if word == "X" else word for word in flags.split())]) == 1
    assert message in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_a_second_run_removes_its_old_outputs_and_keeps_the_files_of_the_user(tmp_path):
    (tmp_path / "parameters.csv").write_text("mine")
    for names in (["parameters.csv", "curves_2.png"], ["parameters.csv"]):
        with replacing(tmp_path) as (staging, _):
            for name in names:
                (staging / name).write_text("ours")
    kept = {file.name: file.read_text() for file in tmp_path.glob("[!.]*")}
    assert kept == {"parameters.csv": "ours", "parameters-kept-1.csv": "mine"}


def test_a_diagram_colours_dormant_and_treated_states_and_gives_every_rate(tmp_path):
    treated = RELAPSING.replace(
        "people: [S, L, I]\ninfected_people: I", "people: [S, L, I, T]\ninfected_people: [I, T]"
    )
    more = "  - {from: I, to: T, rate: 0.1*I}\n  - {from: T, to: S, rate: T/3}\n"
    (tmp_path / "mine.yaml").write_text(treated.replace("states: {", "states: {T: Treated, ") + more)
    layout = diagram._layout_of(MODEL_DESCRIPTION.parse(describe(load_model(tmp_path / "mine.yaml"))))
    assert set(layout.infected) == {"L", "I", "T"}
    boxes = diagram_layout.boxes_of(layout.rows)
    labels = diagram_layout.labels_of(diagram_layout.arrows_of(layout.flows, boxes), layout.rows, boxes)
    assert len(labels) == 7
    assert not any(box.touches(label.centre, 0) for box in boxes.values() for label in labels)


@pytest.mark.parametrize(
    ("rate", "expected"),
    [
        ("beta*S*I", "βSI"),
        ("a/N*S", "a/NcdotS"),
        ("2*x**2 - 1e-3", "2x^2-1e-3"),
        ("x^(n + 1)", "xwedge(n+1)"),
        ("sum(I[child])", "sum(I[child])"),
    ],
)
def test_a_rate_keeps_its_meaning_as_mathematics(rate, expected):
    mathtext = "".join(rate_as_mathtext(rate))
    assert re.sub(r"\\,|\\mathrm|[\\{} ]", "", mathtext) == expected
    assert diagram_layout.size_of(mathtext, 8)[0] > 0
