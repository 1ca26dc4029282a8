"""`netopt serve` as a process, ended in the middle of a job."""

import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.netopt.service.serving import client_of, wait_for

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="it sends POSIX signals")

# The real command, with a job that never ends, and with signals as a terminal leaves them.
SERVE = """
import signal
from netopt.cli.commands import serve
from tests.netopt.service.stall import STALL
signal.signal(signal.SIGINT, signal.default_int_handler)
signal.signal(signal.SIGHUP, signal.SIG_DFL)
serve.described_commands = lambda: [STALL]
serve.run(port=0, jobs=1)
"""


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP", "SIGKILL"])
def test_no_process_outlives_the_server(name, data, tmp_path):
    scratch, marker = tmp_path / "scratch", tmp_path / "job"
    scratch.mkdir()
    server = subprocess.Popen(
        [sys.executable, "-c", SERVE],
        cwd=data.parent,
        env=os.environ | {"TMPDIR": str(scratch)},
        stdout=subprocess.PIPE,
        text=True,
    )
    with client_of(server.stdout.readline().split()[1]) as client, ThreadPoolExecutor(1) as thread:
        try:
            job = thread.submit(client.post, "/api/stall", data={"marker": str(marker)})
            wait_for(marker.exists)
            server.send_signal(getattr(signal, name))
            # The workers share its output, which ends only when the last of them has.
            server.communicate(timeout=30)
        finally:
            marker.unlink(missing_ok=True)
            server.kill()
    if name != "SIGKILL":
        assert job.result().status_code == 503
        assert not list(scratch.iterdir())
