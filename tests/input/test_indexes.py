"""A pandas label is matched or refused, and never taken as a position."""

import numpy as np
import pytest

import wttga

pandas = pytest.importorskip("pandas")

TABLE = np.array([[0, 9, 1, 7], [2, 0, 8, 3], [6, 1, 0, 5], [4, 2, 9, 0]])
COLUMNS = {"p": [4, 2, 3, 5], "w": [1, 5, 2, 3], "d": [9, 3, 12, 6], "first": [1, 4, 0, 2]}


@pytest.mark.parametrize("labels", [range(4), list("wxyz"), [40, 10, 30, 20]])
@pytest.mark.parametrize("rows", [[0, 1, 2, 3], [1, 3, 0, 2], [0, 1, 3], [3, 1]])
def test_a_table_by_job_follows_the_jobs_index(labels, rows):
    jobs = pandas.DataFrame(COLUMNS, labels).iloc[rows]
    frame, columns = pandas.DataFrame(TABLE, labels, labels), (jobs.p, jobs.w, jobs.d)
    expected = wttga.Problem(*map(list, columns), setup=TABLE[np.ix_(rows, rows)], current_family=0)
    for setup in (frame, frame.iloc[::-1], frame.stack()):
        assert wttga.Problem(*columns, setup=setup, current_family=jobs.index[0]) == expected


def test_a_mapping_goes_by_the_index_unless_its_keys_could_be_positions():
    jobs = pandas.DataFrame(COLUMNS).iloc[[0, 1, 3]]
    mapping = pandas.DataFrame(TABLE).stack().to_dict()
    expected = wttga.Problem(jobs.p, jobs.w, jobs.d, setup=TABLE[np.ix_(jobs.index, jobs.index)])
    assert wttga.Problem(jobs.p, jobs.w, jobs.d, setup=mapping) == expected
    jobs = pandas.DataFrame(COLUMNS).sort_values("d")
    with pytest.warns(UserWarning, match="positions.*pass family=p.index"):
        problem = wttga.Problem(jobs.p, jobs.w, jobs.d, setup=mapping)
    assert problem == wttga.Problem(jobs.p, jobs.w, jobs.d, setup=TABLE)


def test_a_frame_with_no_labels_of_its_own_goes_by_position():
    jobs = pandas.DataFrame(COLUMNS, list("wxyz"))
    problem = wttga.Problem(jobs.p, jobs.w, jobs.d, setup=pandas.DataFrame(TABLE))
    assert problem == wttga.Problem(jobs.p, jobs.w, jobs.d, setup=TABLE)


@pytest.mark.parametrize("field", ["setup", "first_setup"])
@pytest.mark.parametrize("family", [list("cab"), list("cac"), [2, 0, 1]])
def test_a_series_by_family_is_matched(field, family):
    times = dict(zip("abc" if "c" in family else range(3), [1, 9, 4], strict=True))
    jobs = [4, 2, 3], [1, 5, 2], [4, 3, 6]
    expected = wttga.Problem(*jobs, family=family, **{field: [times[name] for name in family]})
    assert wttga.Problem(*jobs, family=family, **{field: pandas.Series(times)}) == expected


def test_a_column_of_the_jobs_frame_stays_by_job():
    jobs = pandas.DataFrame(COLUMNS | {"family": [1, 0, 0, 1]}).sort_values("d")
    lists = [list(jobs[name]) for name in ("p", "w", "d")]
    expected = wttga.Problem(*lists, family=list(jobs.family), setup=list(jobs["first"]))
    assert wttga.Problem(*lists, family=jobs.family, setup=jobs["first"]) == expected
    assert wttga.Problem(*lists, family=list(jobs.family), setup=jobs["first"]) == expected


def test_an_index_as_a_sequence_holds_labels():
    frame = pandas.DataFrame(COLUMNS)
    jobs = frame.sort_values("d")
    problem = wttga.Problem(jobs.p, jobs.w, jobs.d)
    assert problem.evaluate(frame.index) == wttga.evaluate(frame.p, frame.w, frame.d, range(4))
    assert problem.improve(jobs.index).tolist() == problem.improve(range(4)).tolist()
    with pytest.raises(ValueError, match="initial has the label 4, which no job has"):
        problem.solve(initial=frame.index + 1)


def test_labels_that_do_not_match_are_refused():
    jobs = pandas.DataFrame(COLUMNS, list("wxyz"))
    other = pandas.DataFrame(TABLE, list("wxyq"), list("wxyq"))
    for change, message in (
        ({"setup": other}, "from job 'w' to job 'z' is missing"),
        ({"setup": jobs["first"][::-1]}, "different indexes"),
        ({"first_setup": jobs["first"][::-1]}, "different indexes"),
        ({"release": jobs["first"][::-1]}, "different indexes"),
        ({"family": list("aabb"), "setup": pandas.Series({"a": 1})}, "no time for family 'b'"),
    ):
        with pytest.raises(ValueError, match=message):
            wttga.Problem(jobs.p, jobs.w, jobs.d, **change)
    with pytest.raises(ValueError, match="index has the label 'w' twice"):
        wttga.Problem(jobs.p.set_axis(list("wwyz")), 1, 5, setup=other)
