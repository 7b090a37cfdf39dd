"""Sweeps that are killed, interrupted or out of disk, and sweeps on a real Dask cluster."""

import errno
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

import hydrodyn_ext as hdx
from support import HDX, command

STUDY = f"""model = "cylinder"\nengine = "builtin"\n[set]\n"fst.TMax" = 1500\n"ElastoDyn.PtfmSway" = 0.1
[grid]\n"SeaState.CurrDIV" = {[each / 100 for each in range(12)]}"""
# The unbroken sweep is made once.
pytestmark = pytest.mark.xdist_group("interruptions")


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    path = tmp_path_factory.mktemp("study") / "study.toml"
    path.write_text(STUDY)
    return path


@pytest.fixture(scope="module")
def unbroken(study):
    hdx.sweep(study, study.parent / "unbroken", report=False)
    return (study.parent / "unbroken/summary.csv").read_text()


def wait_for(condition, process):
    deadline = time.monotonic() + 120
    while not condition():
        assert process.poll() is None and time.monotonic() < deadline
        time.sleep(0.002)


def finished(folder):
    return len(list(folder.glob("cases/*/case.json")))


def test_a_sweep_killed_again_and_again_resumes_to_the_same_summary(tmp_path, study, unbroken):
    moments = [
        lambda: (tmp_path / "sweep.json").exists(),
        lambda: any(tmp_path.glob("cases/*/*.out")),
        lambda: finished(tmp_path) >= 3,
        lambda: len(list(tmp_path.glob("cases/*/*.fst"))) >= 8,
        lambda: finished(tmp_path) == 12,
    ]
    for moment in moments:
        process = subprocess.Popen([*HDX, "sweep", study, "-o", tmp_path])
        wait_for(moment, process)
        children = psutil.Process(process.pid).children(recursive=True)
        process.kill()
        process.wait()
        assert all(child.status() == psutil.STATUS_ZOMBIE for child in psutil.wait_procs(children, 1)[1])
        assert not (tmp_path / "summary.csv").exists()
    command("sweep", study, "-o", tmp_path)
    assert (tmp_path / "summary.csv").read_text() == unbroken


@pytest.mark.parametrize("name", ["HydroDyn.dat", "case.json", "summary.csv"])
def test_a_full_disk_stops_the_sweep_and_it_resumes(tmp_path, monkeypatch, study, unbroken, name):
    write = Path.write_bytes

    def write_until_full(path, content):
        if name in path.name and finished(tmp_path) >= 4:
            write(path, content[:20])
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return write(path, content)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "write_bytes", write_until_full)
        with pytest.raises(hdx.RunError, match="is full"):
            hdx.sweep(study, tmp_path, report=False)
    assert hdx.sweep(study, tmp_path, report=False).ran <= 8
    assert (tmp_path / "summary.csv").read_text() == unbroken


def test_ctrl_c_leaves_no_child_running(tmp_path, engine):
    (tmp_path / "long.toml").write_text(
        'model = "oc3-spar"\n[set]\n"fst.DT_Out" = 1000\n[grid]\n"fst.TMax" = [1e6, 2e6, 3e6]'
    )
    arguments = ["sweep", tmp_path / "long.toml", "-o", tmp_path / "out", "--engine", engine, "--jobs", "2"]
    process = subprocess.Popen([*HDX, *arguments], stderr=subprocess.PIPE, text=True)
    wait_for(lambda: len(list(tmp_path.glob("out/cases/*/oc3-spar.out"))) == 2, process)
    children = psutil.Process(process.pid).children(recursive=True)
    process.send_signal(signal.SIGINT)
    assert "Traceback" not in process.communicate(timeout=60)[1]
    assert process.returncode == 130
    assert len(children) >= 2
    assert all(child.status() == psutil.STATUS_ZOMBIE for child in psutil.wait_procs(children, 2)[1])
    assert finished(tmp_path / "out") == 0


#: Runs `hdx`, and sends it Ctrl-C from where Python cannot raise it, once some cases are done.
UNLUCKY = """
import os, signal, sys
from pathlib import Path
import hydrodyn_ext.cli, hydrodyn_ext.sweeps.sweeping as sweeping
sent = []
def interrupt(*_):
    if not sent and len(list(Path("out").glob("cases/*/case.json"))) >= 3:
        sent.append(os.kill(os.getpid(), signal.SIGINT))
class Doomed:
    __del__ = interrupt
{}
hydrodyn_ext.cli.main()
"""


@pytest.mark.parametrize(
    ("trap", "flags"),
    [
        ("os.register_at_fork(after_in_parent=interrupt)", []),
        ("import multiprocessing.connection as c; c.Connection.__del__ = interrupt", ["--json"]),
        ("finish = sweeping._finish; sweeping._finish = lambda *each: Doomed() and finish(*each)", []),
    ],
    ids=["in a fork", "in a finaliser", "after the runs"],
)
def test_ctrl_c_stops_a_sweep_wherever_it_falls_and_the_sweep_resumes(tmp_path, study, unbroken, trap, flags):
    arguments = [sys.executable, "-c", UNLUCKY.format(trap), "sweep", study, "-o", "out", "--jobs", "1", *flags]
    done = subprocess.run(arguments, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert (done.returncode, "Traceback" in done.stderr) == (130, False)
    assert not (tmp_path / "out/summary.csv").exists()
    assert hdx.sweep(study, tmp_path / "out", report=False).ran <= 9
    assert (tmp_path / "out/summary.csv").read_text() == unbroken


def test_dask_gives_the_local_results_also_when_a_worker_is_killed(tmp_path, study, unbroken):
    from distributed import Client, LocalCluster

    with LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address=None) as cluster, Client(cluster) as client:
        start = [sys.executable, "-m", "distributed.cli.dask_worker", cluster.scheduler_address]
        options = ["--host=127.0.0.1", "--nthreads=1", "--no-nanny", "--no-dashboard"]
        workers = [subprocess.Popen([*start, *options], cwd=tmp_path) for _ in range(2)]
        try:
            client.wait_for_workers(2, timeout=120)
            process = subprocess.Popen(
                [*HDX, "sweep", study, "-o", tmp_path / "out", "--scheduler", cluster.scheduler_address]
            )
            wait_for(lambda: finished(tmp_path / "out") >= 3, process)
            workers[0].kill()
            assert process.wait(120) == 0
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()
    assert (tmp_path / "out/summary.csv").read_text() == unbroken
