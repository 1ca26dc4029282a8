import pytest

import netopt


@pytest.fixture(scope="session")
def five_pipes(data):
    """The paper's example."""
    return netopt.read_project(data / "five-pipe/project.data", data / "five-pipe/project.gen")
