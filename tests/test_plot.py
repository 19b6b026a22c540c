"""The charts show what the result holds."""

import io

import pytest

import wttga
from wttga.cli import main

pyplot = pytest.importorskip("matplotlib.pyplot")


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


@pytest.mark.parametrize("n", [0, 1, 8, 200])
def test_the_gantt_chart_has_a_bar_and_a_due_date_for_each_job(n):
    result = wttga.generate(n).solve(max_generations=1)
    ax = pyplot.subplots()[1]
    assert wttga.plot.schedule(result, ax) is ax
    ax.figure.canvas.draw()
    ends = {
        bars.get_label(): sorted(path.vertices[:, 0].max() for path in bars.get_paths())
        for bars in ax.collections
    }
    is_late = result.tardiness > 0
    assert ends["late"] == ends["lateness"] == sorted(result.completion[is_late])
    assert ends["on time"] == sorted(result.completion[~is_late])
    assert ax.lines[0].get_xdata().tolist() == result.problem.d[result.sequence].tolist()


@pytest.mark.parametrize("n", [0, 9, 700])
def test_several_machines_have_a_lane_each(n):
    machines = [wttga.Machine("A$"), wttga.Machine(speed=2), wttga.Machine("C", start=40)]
    result = wttga.generate(n).replace(machines=machines, setup=5).solve(max_generations=0)
    ax = wttga.plot.schedule(result)
    ax.figure.canvas.draw()
    assert [label.get_text() for label in ax.get_yticklabels()] == ["A$", "machine 1", "C"]
    bars = [path.vertices for kind in ax.collections[:2] for path in kind.get_paths()]
    drawn = sorted((round(bar[:4, 1].mean()), bar[:, 0].max()) for bar in bars)
    assert drawn == sorted(zip(result.machine, result.completion, strict=True))


def test_labels_stay_plain_text():
    result = wttga.solve([1, 2], None, [1, float("inf")])
    ax = wttga.plot.schedule(result, labels=[r"$\bad{$", "\x1b"])
    ax.figure.canvas.draw()
    assert [label.get_text() for label in ax.get_yticklabels()] == [r"$\bad{$", r"\x1b"]
    with pytest.raises(ValueError, match="1 names for 2 jobs"):
        wttga.plot.schedule(result, labels=["a"])


@pytest.mark.parametrize(("n", "method"), [(3, "memetic"), (40, "memetic"), (40, "genetic")])
def test_convergence_draws_the_history(n, method):
    result = wttga.generate(n).solve(method=method)
    lines = {line.get_label(): line.get_ydata() for line in wttga.plot.convergence(result).lines}
    assert all((lines[name] == result.history[name]).all() for name in ("best", "mean", "worst"))
    assert len(lines.get("extinction", ())) == result.history["extinction"].sum()


def test_a_chart_shows_setups_releases_and_hours_off_in_any_zone():
    import matplotlib

    text = "job,hours,setup,release,due\nA,10,1,2027-03-02,2027-03-03"
    result = wttga.read(io.StringIO(text), start="2027-03-01 08:00", calendar="8-16").solve()
    ticks = []
    for zone in ("UTC", "Asia/Tokyo"):
        with matplotlib.rc_context({"timezone": zone}):
            ax = wttga.plot.schedule(result)
            ticks.append([(tick.get_position(), tick.get_text()) for tick in ax.get_xticklabels()])
    assert ticks[0] == ticks[1]

    def hours(days):
        return sorted({round(24 * (day - 20878)) for day in days})  # since the first of March

    drawn = {artist.get_label(): artist for artist in [*ax.collections, *ax.lines]}
    assert hours(drawn["setup"].get_paths()[0].vertices[:, 0]) == [15, 16]
    assert hours(drawn["release"].get_xdata()) == [32]
    assert [40, 56] in [hours(path.vertices[:, 0]) for path in drawn["hours off"].get_paths()]


@pytest.fixture
def only_matplotlibs_fonts(monkeypatch):
    """Call the result with the files that have been installed since it made its list."""
    from matplotlib import font_manager, get_data_path

    own = [font for font in font_manager.fontManager.ttflist if get_data_path() in font.fname]
    monkeypatch.setattr(font_manager.fontManager, "ttflist", own)
    return lambda *paths: monkeypatch.setattr(font_manager, "findSystemFonts", lambda: paths)


@pytest.mark.filterwarnings("ignore::DeprecationWarning")  # Old matplotlibs make pyparsing warn.
@pytest.mark.filterwarnings("error::UserWarning")
def test_ids_get_an_installed_font_that_has_them(only_matplotlibs_fonts, tmp_path):
    from fontTools.ttLib import TTFont
    from matplotlib import font_manager

    font = TTFont(font_manager.findfont("DejaVu Sans"))
    for table in font["cmap"].tables:
        if table.isUnicode():
            table.cmap[ord("订")] = "A"
    for record in font["name"].names:
        record.string = "Orders"
    font.save(tmp_path / "orders.ttf")
    only_matplotlibs_fonts(str(tmp_path / "orders.ttf"))
    ax = wttga.plot.schedule(wttga.solve([1, 2], None, 1), labels=["订1", "B"])
    ax.figure.savefig(io.BytesIO(), format="png")
    assert ax.get_yticklabels()[0].get_fontfamily() == ["sans-serif", "Orders"]


def test_without_such_a_font_a_note_gives_the_cure(only_matplotlibs_fonts, tmp_path, capsys):
    only_matplotlibs_fonts()
    (tmp_path / "jobs.csv").write_text("job,p,d\n订单,1,2\n", "utf-8")
    assert main(["solve", str(tmp_path / "jobs.csv"), "--plot", str(tmp_path / "plan.png")]) == 0
    assert "note: no installed font has 单 订, so the chart shows boxes" in capsys.readouterr().err


@pytest.mark.parametrize("count", [1, 2])
def test_breaks_are_shaded_for_each_machine(count):
    machines = [wttga.Machine(breaks=[(3, 5)]), wttga.Machine(breaks=[(1, 2), (900, float("inf"))])]
    jobs = {"p": [3, 4, 4], "w": 1, "d": [3, 9, 9], "setup": 1, "late_penalty": 2, "deadline": 22}
    result = wttga.solve(**jobs, machines=machines[:count], breaks=[(7, 8)])
    ax = wttga.plot.schedule(result)
    ax.figure.canvas.draw()
    shaded = [
        [(path.vertices[:, 0].min(), path.vertices[:, 0].max()) for path in bars.get_paths()]
        for bars in ax.collections
        if bars.get_label() in ("break", "_nolegend_")
    ]
    assert shaded == [[(3, 5), (7, 8)], [(1, 2), (7, 8)]][:count]
    assert ax.get_title().startswith(f"Total cost {result.cost}:")
