import pandas as pd
import pytest

from awarenet.tables import atomic_write, write_table


def test_a_failed_write_leaves_the_old_file_and_no_other(tmp_path):
    (tmp_path / "a.txt").write_text("old")
    with pytest.raises(KeyboardInterrupt), atomic_write(tmp_path / "a.txt") as partial:
        partial.write_text("half")
        raise KeyboardInterrupt
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize("kind", [object, "category", "str"])
def test_formulas_stay_text_and_numbers_stay_numbers(tmp_path, kind):
    write_table(tmp_path / "t.csv", pd.DataFrame({"a": pd.Series(["=1+1", "@x", "-x", "-1", "ok"], dtype=kind)}))
    assert (tmp_path / "t.csv").read_text().split() == ["a", "'=1+1", "'@x", "'-x", "-1", "ok"]
