from dataclasses import replace

import pytest

from netopt.formats.outfall.case import read_case


@pytest.fixture(scope="session")
def tapered(data):
    return read_case(data / "outfall-tapered" / "case.toml")[0]


@pytest.fixture(scope="session")
def buried(data):
    return read_case(data / "outfall-buried" / "case.toml")[0]


@pytest.fixture(scope="session")
def edit():
    """A changed case, as in edit(case, sea={"slope": 0}). It has no span unless one is named."""

    def edited(case, **tables):
        changes = {
            name: replace(getattr(case, name), **change) if isinstance(change, dict) else change
            for name, change in tables.items()
        }
        return replace(case, **{"span": None} | changes)

    return edited


@pytest.fixture(scope="session")
def checks():
    """A case's checks by name."""
    from outfall import analyse

    return lambda case, **options: {c.name: c for c in analyse(case, **options).checks}
