import re
import sys

from playwright.sync_api import expect

from tests.browser.conftest import watched_dashboard

TABLE = b"School,Staff,Graduates\nSecret school,10,5\nB,20,7\nC,12,9\n"
FAULTY_EXPORT = """
from lexgp_core.cli import main
from lexgp_core.report.export import tidy
tidy.to_csv = lambda rows, **options: {}[rows.to_csv()]
main()
"""


def test_work_outlives_a_restart_and_a_failed_download_has_a_reference(arriving, port, tmp_path):
    with watched_dashboard(
        tmp_path, port=port, command=[sys.executable, "-c", FAULTY_EXPORT]
    ) as url:
        planner = arriving.open(f"{url}/data").upload("ours.csv", TABLE).press("Use this table")
        planner.type("Goal for Staff", -7).sees("−7.0%").press("CSV", planner.main)
        dialog = planner.page.get_by_role("dialog")
        expect(dialog).to_contain_text("reference: ")
        reference = re.search(r"reference: (\w+)", dialog.inner_text())[1]
    with watched_dashboard(tmp_path, port=port):
        planner.open(planner.page.url).sees("ours.csv").sees("−7.0%")
    log = (tmp_path / "log").read_text()
    assert re.search(rf"in <lambda>\nKeyError\n.*{reference}", log)
    assert "Secret school" not in log
