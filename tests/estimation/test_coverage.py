from coverage_study import coverage


def test_intervals_cover_the_truth_93_to_97_times_in_100():
    assert all(0.93 <= share <= 0.97 for share in coverage(2000).values())
