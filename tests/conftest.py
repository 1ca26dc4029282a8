import json
import os
from pathlib import Path

import pytest
from hypothesis import settings
from typer.testing import CliRunner

from netopt.cli.app import build_app

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    """The folder of example projects."""
    return Path(__file__).parents[1] / "data"


@pytest.fixture(scope="session")
def public():
    """Other people's real files, which are not ours to ship."""
    folder = os.environ.get("NETOPT_PUBLIC_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("NETOPT_PUBLIC_DATA does not name the folder of public data")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def cli():
    """Run `netopt ARGS` in this process. A crash fails the test; `.json()` parses stdout."""

    def run(*arguments):
        words = [str(argument) for argument in arguments]
        names = None if words[0].startswith("-") else words[:1]
        result = CliRunner().invoke(build_app(names), words, catch_exceptions=False)
        result.json = lambda: json.loads(result.stdout)
        return result

    return run
