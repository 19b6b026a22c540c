"""The plan as a web page, in a real browser."""

import html
import json
import re
import shutil
import subprocess

import pytest

HOSTILE = ["</script><script>document.title=1</script>", '"><img src=x onerror=alert(1)>', "&amp;"]
# A page around the plan, which acts as a user would and prints what it then sees.
USER = """<iframe src="plan.html" width="375" height="700"></iframe><pre></pre><script>
onload = () => {
  const page = frames[0].document, one = (name) => page.querySelector(name);
  const texts = (name) => [...page.querySelectorAll(name)].map((part) => part.textContent);
  const width = () => one(".job").getBoundingClientRect().width;
  const seen = {bars: texts(".job"), late: texts(".job.late"), lanes: texts("#names div")};
  seen.ticks = texts("#ticks span");
  seen.strangers = page.querySelectorAll("img, script").length - 1;
  seen.overflow = page.documentElement.scrollWidth - page.documentElement.clientWidth;
  const before = width();
  one("#in").click();
  seen.zoom = Math.round(width() / before);
  one(".job").click();
  seen.details = one("#details").hidden ? [] : texts("#details dd");
  one("#search").value = "ACME";
  one("#search").dispatchEvent(new Event("input"));
  seen.found = [texts(".job.found"), texts("tbody tr:not([hidden]) td:first-child")];
  document.querySelector("pre").textContent = JSON.stringify(seen);
};
</script>"""


@pytest.fixture
def written(solve, tmp_path):
    rows = [f'"{name.replace(chr(34), 2 * chr(34))}"' for name in HOSTILE]
    (orders := tmp_path / "orders.csv").write_text(
        f"Order,Family,Hours,Due,Priority,{rows[1]}\n{rows[0]},{rows[1]},9,2027-03-01,1,Bolt\n"
        f"{rows[1]},b,3,2027-03-02,2,Acme\n{rows[2]},b,2,2027-03-02,1,{rows[0]}\n"
    )
    (result,) = solve(
        *(orders, "--machines", "<b>A,B", "--setups", "30min", "--start", "2027-03-01T08:00"),
        *("--calendar", "mon-fri 8-16", "-o", tmp_path / "plan.html"),
    )
    return result, (tmp_path / "plan.html").read_text("utf-8")


def test_the_page_stands_alone_with_its_totals_and_doubts_on_top(written):
    result, page = written
    assert not re.search(r"https?:|<link|<img|url\(", page)
    places = [page.index(text) for text in ("total cost:", html.escape(result["doubts"][0]))]
    assert places[0] < places[1] < page.index('id="chart"')
    assert all(f'class="{kind}" style' in page for kind in ("setup", "off", "job late"))


def test_a_browser_shows_users_text_as_text_and_zooms_and_searches(written, tmp_path):
    if (browser := shutil.which("chromium")) is None:
        pytest.skip("Chromium is not installed")
    (tmp_path / "user.html").write_text(USER)
    flags = "--headless --no-sandbox --disable-background-networking --allow-file-access-from-files"
    command = [browser, *flags.split(), f"--user-data-dir={tmp_path / 'profile'}", "--dump-dom"]
    dom = subprocess.check_output([*command, (tmp_path / "user.html").as_uri()], timeout=300)
    seen = json.loads(html.unescape(re.search("<pre>(.*?)</pre>", dom.decode())[1]))
    result, _ = written
    assert (seen["bars"], seen["late"]) == (result["sequence"], HOSTILE[:1])
    assert (seen["lanes"], seen["strangers"], seen["overflow"]) == (["<b>A", "B"], 0, 0)
    assert (seen["zoom"], seen["details"][0]) == (2, result["sequence"][0])
    assert seen["found"] == [HOSTILE[1:2]] * 2
    assert re.match(r"(Mon 1|Tue 2)", seen["ticks"][0])


def test_machines_that_were_planned_apart_share_a_page(run, tmp_path):
    (path := tmp_path / "jobs.csv").write_text("job,m,p,d\nA,Saw,4,3\nB,Mill,2,1\n")
    run("solve", path, "--by", "m", "-o", tmp_path / "plan.html")
    assert re.findall("<h2>(.*?)</h2>", (tmp_path / "plan.html").read_text()) == ["Saw", "Mill"]
    assert "one schedule" in run("solve", path, path, "-o", tmp_path / "a.html", status=2).err
