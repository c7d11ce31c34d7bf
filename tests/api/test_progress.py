import logging
import re
import threading
from itertools import count, pairwise

import clock
import networkx as nx
import pytest

import nx_fvs
from nx_fvs.api import progress

HARD = nx.gnm_random_graph(600, 3000, seed=1)


def test_the_default_is_silent(capfd):
    nx_fvs.solve(HARD, time_limit=0.05)
    assert capfd.readouterr() == ("", "")


def test_the_display_ends_on_the_result(capfd):
    threads = threading.active_count()
    nx_fvs.min_weight_fvs(nx.karate_club_graph(), progress=True)
    out, err = capfd.readouterr()
    assert out == ""
    assert re.search(r"\rweight 7, bound 7, gap 0.00%, [\d.]+ s *\n$", err)
    assert threading.active_count() <= threads


def test_a_function_sees_valid_sets_and_closing_bounds(monkeypatch):
    clock.count_work_as_time(monkeypatch)
    monkeypatch.setattr(progress, "_SECONDS_BETWEEN_REPORTS", 0)
    monkeypatch.setattr(progress, "_PATIENCE", 0)
    seen = []
    result = nx_fvs.solve(HARD, time_limit=0.1, progress=seen.append)
    assert len(seen) > 2
    assert seen[-1] == result
    assert seen[0].gap > result.gap
    assert "engines" not in seen[0].stats
    assert all(nx_fvs.is_fvs(HARD, report.nodes) for report in seen)
    assert all(a.lower_bound <= b.lower_bound for a, b in pairwise(seen))


@pytest.mark.parametrize("error", [ZeroDivisionError, KeyboardInterrupt])
def test_an_error_in_the_function_ends_the_search(error):
    reports = count()

    def fail_later(_):
        if next(reports):
            raise error

    with pytest.raises(error):
        nx_fvs.min_weight_fvs(HARD, progress=fail_later)


def test_detail_goes_to_the_log(caplog):
    with caplog.at_level(logging.DEBUG, logger="nx_fvs"):
        nx_fvs.solve(nx.grid_2d_graph(9, 9))
    assert "nodes in 1 pieces" in caplog.text
    assert "weight 22, bound 22" in caplog.text


def test_a_bad_progress_is_named():
    with pytest.raises(TypeError, match="progress must be"):
        nx_fvs.solve(HARD, progress="yes")
