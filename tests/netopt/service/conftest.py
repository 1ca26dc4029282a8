import os
import re
import subprocess
import sys

import pytest

from tests.netopt.service.serving import PATIENCE_S, client_of, wait_for


@pytest.fixture(scope="session")
def scratch(tmp_path_factory):
    """The server's folder for temporary files."""
    return tmp_path_factory.mktemp("scratch")


@pytest.fixture(scope="session")
def address(scratch):
    """`netopt serve`, as a user starts it. It must say nothing more, and leave nothing behind."""
    environment = {k: v for k, v in os.environ.items() if k != "NETOPT_TOKEN"}
    log = scratch.with_suffix(".log")
    with log.open("w") as output:
        server = subprocess.Popen(
            [sys.executable, "-m", "netopt", "serve", "--port=0", "--jobs=2", "--max-upload=2"],
            env=environment | {"TMPDIR": str(scratch)},
            stdout=output,
            stderr=output,
        )
    try:
        said = wait_for(lambda: log.read_text().endswith("\n") and log.read_text())
        yield re.fullmatch(r"Open (http://127\.0\.0\.1:\d+/) in a web browser\..*\n", said)[1]
    finally:
        server.terminate()
        server.wait(PATIENCE_S)
    assert "Traceback" not in log.read_text()
    assert not list(scratch.iterdir())


@pytest.fixture(scope="session")
def client(address):
    with client_of(address) as client:
        yield client


@pytest.fixture(scope="session")
def project(data):
    """An example's network and criteria as uploads, with any text replaced."""

    def uploads(old="", new="", example="five-pipe"):
        return {
            path.suffix[1:]: (path.name, path.read_bytes().replace(old.encode(), new.encode()))
            for path in (data / example).glob("project.*")
        }

    return uploads
