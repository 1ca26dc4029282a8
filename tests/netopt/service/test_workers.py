"""Jobs that crash, hang or are abandoned, and a server that is full."""

import os
import signal
from concurrent.futures import ThreadPoolExecutor
from multiprocessing import active_children
from pathlib import Path
from socket import create_connection
from urllib.parse import urlencode

import pytest

from netopt.service.limits import Limits
from tests.netopt.service.serving import serving, wait_for
from tests.netopt.service.stall import STALL

KILL = getattr(signal, "SIGKILL", signal.SIGTERM)


@pytest.fixture(scope="module")
def server():
    with serving([STALL], Limits(workers=2, waiting=1)) as client:
        yield client


@pytest.fixture
def stall(server, tmp_path):
    """Starts a job that works until its `marker` is removed."""

    def start(name):
        marker = tmp_path / name
        job = threads.submit(server.post, "/api/stall", data={"marker": str(marker)})
        job.marker = marker
        job.pid, job.temporary = at_work(marker)
        return job

    with ThreadPoolExecutor(4) as threads:
        yield start
        for marker in tmp_path.iterdir():
            marker.unlink()


def at_work(marker):
    wait_for(marker.exists)
    pid, folder = marker.read_text().split(" ", 1)
    return int(pid), Path(folder)


def is_alive(pid):
    return pid in [child.pid for child in active_children()]


def load(client):
    health = client.get("/health").json()
    return health["busy"], health["waiting"]


def test_a_killed_worker_fails_its_own_job_alone_and_is_replaced(server, stall):
    victim, bystander = stall("victim"), stall("bystander")
    os.kill(victim.pid, KILL)
    assert victim.result().status_code == 500
    assert "ended abruptly" in victim.result().json()["detail"]
    assert not victim.temporary.parent.exists()
    # The other worker is still held, so only a new one can answer.
    assert server.post("/api/stall").json()["pid"] not in (victim.pid, bystander.pid)
    bystander.marker.unlink()
    assert bystander.result().json()["pid"] == bystander.pid


def test_a_worker_killed_while_idle_costs_no_request(server, stall):
    stall("holds the other worker")
    idle = server.post("/api/stall").json()["pid"]
    os.kill(idle, KILL)
    wait_for(lambda: not is_alive(idle))
    assert server.post("/api/stall").json()["pid"] != idle


def test_a_full_server_says_so_and_still_tells_its_health(server, stall):
    first, _ = stall("first"), stall("second")
    with ThreadPoolExecutor(1) as thread:
        queued = thread.submit(server.post, "/api/stall")
        wait_for(lambda: load(server) == (2, 1))
        refused = server.post("/api/stall", files={"files": ("a", b"0" * 2**22)})
        first.marker.unlink()
    assert (refused.status_code, refused.headers["retry-after"]) == (503, "2")
    assert queued.result().json()["pid"] == first.pid


def test_a_client_that_leaves_takes_its_job_with_it(server, tmp_path):
    body = urlencode({"marker": tmp_path / "job"})
    head = "POST /api/stall HTTP/1.1\r\nHost: localhost\r\n"
    head += (
        f"Content-Type: application/x-www-form-urlencoded\r\nContent-Length: {len(body)}\r\n\r\n"
    )
    place = (server.base_url.host, server.base_url.port)
    with create_connection(place) as working, create_connection(place) as uploading:
        working.sendall((head + body).encode())
        uploading.sendall((head + body[:3]).encode())
        pid, temporary = at_work(tmp_path / "job")
        wait_for(lambda: load(server) == (1, 1))
    wait_for(lambda: load(server) == (0, 0))
    assert not is_alive(pid)
    assert not temporary.parent.exists()


def test_a_fault_of_ours_shows_no_path_and_spares_the_worker(server):
    pid = server.post("/api/stall").json()["pid"]
    response = server.post("/api/stall", data={"fail": "true"})
    assert response.status_code == 500
    assert response.json()["detail"].startswith("ZeroDivisionError: at a.data. This is a fault in")
    assert server.post("/api/stall").json()["pid"] == pid


def test_a_job_past_the_time_limit_is_stopped(tmp_path):
    with serving([STALL], Limits(workers=1, timeout_s=1)) as client:
        response = client.post("/api/stall", data={"marker": str(tmp_path / "job")})
        pid, temporary = at_work(tmp_path / "job")
        assert response.status_code == 504
        assert "limit of 1 s" in response.json()["detail"]
        assert not is_alive(pid)
        assert not temporary.parent.exists()
        assert client.post("/api/stall").json()["pid"] != pid


def test_a_server_that_stops_tells_its_clients_and_leaves_nothing(tmp_path):
    before = active_children()
    with serving([STALL], Limits(workers=1)) as client, ThreadPoolExecutor(1) as thread:
        job = thread.submit(client.post, "/api/stall", data={"marker": str(tmp_path / "job")})
        _, temporary = at_work(tmp_path / "job")
        client.server.should_exit = True
        assert job.result().status_code == 503
    assert set(active_children()) <= set(before)
    assert not temporary.parent.exists()
