import re
import sys

from playwright.sync_api import expect

from tests.browser.conftest import watched_dashboard

TABLE = b"School,Staff,Graduates\nSecret school,10,5\nB,20,7\nC,12,9\n"
FAULTY = """
from lexgp_core.cli import main
from lexgp_core.report.explain import verdict
from lexgp_core.report.export import tidy
verdict.efficiency = lambda found: {}[found.scores.index[0]]
tidy.to_csv = lambda rows, **options: {}[rows.to_csv()]
main()
"""


def test_faults_get_a_reference_and_log_no_data_and_work_outlives_a_restart(
    arriving, port, tmp_path
):
    (in_the_way := tmp_path / "volume").touch()
    settings = {"port": port, "LEXGP_HOME": in_the_way / "home"}
    faulty = [sys.executable, "-c", FAULTY]
    with watched_dashboard(tmp_path, faults=1, command=faulty, **settings) as url:
        planner = arriving.open(f"{url}/scenarios").sees("Saving is switched off")
        in_the_way.unlink()
        planner.go("Data").upload("ours.csv", TABLE).press("Use this table")
        planner.go("Efficiency").sees("Something went wrong in LexGP itself")
        page = planner.main.inner_text()
        planner.go("Plan").type("Goal for Staff", -7).sees("−7.0%").press("CSV", planner.main)
        expect(dialog := planner.page.get_by_role("dialog")).to_contain_text("reference: ")
        download = dialog.inner_text()
    log = (tmp_path / "log").read_text()
    for shown in (page, download):
        reference = re.search(r"reference: (\w+)", shown)[1]
        assert re.search(rf"in <lambda>\nKeyError\n.*{reference}", log)
        assert "KeyError" not in shown
    assert "Secret school" not in log + page + download

    (tmp_path / "log").unlink()
    with watched_dashboard(tmp_path, **settings):
        planner.open(planner.page.url).sees("ours.csv").sees("−7.0%")
