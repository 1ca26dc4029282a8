"""The tasks come from the standard library and netopt, since a spawned process must import them."""

import operator
import os
from functools import partial

import pytest

from hydraulics import InputError
from netopt.cli.pool import run_all
from netopt.formats.files import confined_to, read_bytes, recording_inputs


def run(*calls, jobs=2):
    return run_all(operator.call, calls, lambda _, reason: reason, label="", jobs=jobs)


def test_workers_fail_alone_and_their_files_count_as_inputs(tmp_path):
    (tmp_path / "input").write_bytes(b"content")
    with recording_inputs() as inputs:
        died, raised, process, content = run(
            partial(os._exit, 1),
            partial(operator.truediv, 1, 0),
            os.getpid,
            partial(read_bytes, tmp_path / "input"),
        )
    assert "ended abruptly" in died
    assert raised.startswith("ZeroDivisionError")
    assert isinstance(process, int)
    assert process != os.getpid()
    assert content == b"content"
    assert inputs == [tmp_path / "input"]


def test_a_confined_batch_stays_in_this_process(tmp_path):
    (tmp_path / "outside").write_bytes(b"content")
    with confined_to(tmp_path / "uploads"):
        process, refused = run(os.getpid, partial(read_bytes, tmp_path / "outside"))
    assert process == os.getpid()
    assert "only uploaded files" in refused


def test_one_job_stays_in_this_process_and_survives_an_exception():
    raised, process = run(partial(operator.truediv, 1, 0), os.getpid, jobs=1)
    assert raised.startswith("ZeroDivisionError")
    assert process == os.getpid()


def test_no_jobs_is_refused():
    with pytest.raises(InputError, match="--jobs is 0"):
        run(os.getpid, jobs=0)
