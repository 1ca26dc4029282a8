import shutil
import subprocess
import sys

import pytest

from hydraulics import InputError
from netopt.formats.budget.irrigation_module import module_from_files
from netopt.formats.text import ReadOptions

ANKARA = {"climate": "climate.csv", "crops": "crops.csv", "latitude": "39°57'N"}
# By hand, for July: (0.8475 × 182.4 − 13.69) / (8.64 × 31 × 0.75 × 0.95).
MODULE = 0.7383


@pytest.fixture
def derive(data):
    return lambda values: module_from_files(values, data / "budget/project.gen", ReadOptions())


def test_the_basis_names_the_defaults(derive):
    module, basis, warnings = derive(ANKARA)
    assert (module, warnings) == (pytest.approx(MODULE, abs=5e-4), [])
    for part in ("climate.csv", "crops.csv", "Hargreaves", "0.75", "0.95", "July"):
        assert part in basis
    assert "Temmuz" in basis.turkish


def test_one_station_of_many_on_thornthwaite(derive):
    values = {"climate": "stations.csv", "station": "ankara", "evapotranspiration": "Thornthwaite"}
    module, _, (warning,) = derive(ANKARA | values)
    assert module == pytest.approx((0.8475 * 139.7 - 13.69) / (8.64 * 31 * 0.7125), abs=5e-4)
    assert "too small" in warning


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"crops": None}, "add crops = FILE"),
        ({"latitude": None}, "latitude = 39.95"),
        ({"latitude": "north"}, "project.gen: 'north' is no latitude"),
        ({"climate": "stations.csv"}, "station = NAME"),
        ({"evapotranspiration": "blaney"}, "project.gen: there is no method"),
    ],
)
def test_faults(derive, changes, message):
    with pytest.raises(InputError, match=message):
        derive({key: value for key, value in (ANKARA | changes).items() if value})


def test_solve_applies_the_hours_once(cli, data, tmp_path):
    shutil.copytree(data / "budget", tmp_path, dirs_exist_ok=True)
    keys = "\n".join(f"{key} = {value}" for key, value in (ANKARA | {"hours": 20}).items())
    gen = (data / "five-pipe/project.gen").read_text().replace("module = 2.5", keys)
    (tmp_path / "project.gen").write_text(gen, encoding="utf-8")
    design = cli(
        "solve", data / "five-pipe/project.data", tmp_path / "project.gen", "--json"
    ).json()
    assert design["pipes"][0]["flow_lps"] == pytest.approx(28 * MODULE * 24 / 20, rel=1e-3)


def test_importing_it_loads_no_heavy_library():
    code = "import sys, netopt.formats.budget.irrigation_module; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    assert {"pandas", "matplotlib", "budget"}.isdisjoint(loaded.stdout.split())
