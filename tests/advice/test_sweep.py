import io
import sys
import time
from concurrent.futures import BrokenExecutor, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import partial

import numpy as np
import pandas as pd
import psutil
import pytest
from distributed import Client, LocalCluster

from lexgp_core import allocate
from lexgp_core.advice.sweep import dask_workers, local_workers, sweep
from lexgp_core.advice.variations import Slider
from tests.conftest import LEXGP
from tests.servers import free_port, running


def test_a_grid_with_a_scenario_that_has_no_plan(lexgp, sample):
    done = lexgp("sweep", "--goal", "public funding=-100:0:3", "--weight", "Publications=0.1:0.3:2")
    rows = pd.read_csv(io.BytesIO(done.stdout))
    assert rows.groupby("scenario").size().tolist() == [1, 1, *[47 * 6] * 4]
    assert "less than 100%" in rows["error"][0]
    assert "2 of 6 scenarios have no plan" in done.stderr
    last = sample.scenario.edit("variables", "Public funding", change_pct=0)
    plan = allocate(sample.table, last.edit("variables", "Publications", weight=0.3))
    assert rows["target"][rows["scenario"] == 6].tolist() == pytest.approx(
        plan.targets.to_numpy().ravel()
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "Nothing is varied"),
        (["--goal", "Publications=5"], "LOW:HIGH"),
        (["--goal", "Publicatons=0:5"], 'Did you mean "Publications"'),
        (["--goal", "Publications=0:5:999999"], "smaller --sample"),
    ],
)
def test_a_faulty_sweep(lexgp, arguments, message):
    done = lexgp("sweep", *arguments)
    assert (done.returncode, message in done.stderr) == (2, True)


def test_a_sweep_of_a_scenario_with_no_variables(lexgp, tmp_path):
    (file := tmp_path / "s.toml").write_text('[data]\nfile = "lexgp:sample"')
    done = lexgp("sweep", file)
    assert (done.returncode, "No column is an input" in done.stderr) == (2, True)


@contextmanager
def in_this_process(table):
    with ThreadPoolExecutor(1) as executor:
        yield executor, table


def workers_of(process):
    return [child for child in process.children() if "spawn_main" in " ".join(child.cmdline())]


def test_a_local_sweep_that_loses_a_worker_keeps_its_rows(sample):
    which, points, counts = (
        [Slider("Public funding", "change_pct")],
        np.linspace(-20, 0, 9)[:, None],
        [],
    )

    def kill_it(done, _total):
        counts.append(done)
        if done == 3:
            workers_of(psutil.Process())[0].kill()

    rows = sweep(sample, which, points, partial(local_workers, sample.table, 1), kill_it)
    expected = sweep(sample, which, points, partial(in_this_process, sample.table), lambda *_: None)
    pd.testing.assert_frame_equal(rows, expected)
    assert counts == list(range(1, 10))


def test_a_scenario_that_ends_every_worker_gets_an_error_and_the_rest_their_rows(
    sample, monkeypatch
):
    def solve_or_die(table, scenario):
        if scenario.variables["Public funding"].change_pct == -1:
            raise BrokenExecutor
        return allocate(table, scenario)

    monkeypatch.setattr("lexgp_core.advice.sweep.allocate", solve_or_die)
    which, points = [Slider("Public funding", "change_pct")], np.array([[0.0], [-1], [-2]])
    rows = sweep(sample, which, points, partial(in_this_process, sample.table), lambda *_: None)
    assert rows.groupby("scenario")["error"].count().tolist() == [0, 1, 0]


def test_no_worker_outlives_a_sweep_that_is_terminated(tmp_path):
    command = [*LEXGP, "sweep", "--goal", "Publications=0:9:400", "--workers", 1]
    with running(command, tmp_path) as process:
        for _wait in range(900):
            if "scenarios solved" in (tmp_path / "log").read_text():
                break
            time.sleep(0.1)
        workers = workers_of(psutil.Process(process.pid))
        process.terminate()
    try:
        assert workers
        for _wait in range(300):
            if not any(w.is_running() and w.status() != psutil.STATUS_ZOMBIE for w in workers):
                return
            time.sleep(0.1)
        pytest.fail("a worker is still running")
    finally:
        for worker in workers:
            with suppress(psutil.NoSuchProcess):
                worker.kill()


def test_a_dask_cluster_that_loses_a_worker_gives_the_same_rows(sample, tmp_path):
    which, points = [Slider("Public funding", "change_pct")], np.linspace(-20, 0, 40)[:, None]
    expected = sweep(sample, which, points, partial(in_this_process, sample.table), lambda *_: None)

    local = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    local["scheduler_kwargs"] = {"dashboard": False}
    address = f"tcp://127.0.0.1:{(port := free_port())}"
    worker = [sys.executable, "-m", "dask", "worker", address, "--nthreads", 1, "--no-nanny"]
    worker += ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with (
        LocalCluster(n_workers=0, scheduler_port=port, **local),
        running(worker, tmp_path) as first,
        running(worker, tmp_path) as second,
        Client(address, set_as_default=False) as client,
    ):
        client.wait_for_workers(2, timeout=60)

        def kill_one(done, _total):
            if done == 5:
                assert all(client.processing().values())  # both have work in hand
                first.kill()

        rows = sweep(sample, which, points, partial(dask_workers, sample.table, address), kill_one)
        assert (first.wait(10), second.poll()) == (-9, None)
    pd.testing.assert_frame_equal(rows, expected)
