import csv

import lasio
import numpy as np
import pytest

from bearing import Matrix, bearing_profile
from hydraulics import InputError
from netopt.formats.bearing.logs import Usage, read_log
from netopt.formats.text import ReadOptions

HEADER = """~Version
VERS. 2.0 :
WRAP. NO :
~Well
NULL. -999.25 :
~Curve
DEPT.M :
DT.US/F :
DTS.US/F :
RHOB.G/C3 :
~A
"""
LAS = HEADER + "1 76.2 152.4 2.500\n2 60.96 121.92 2.600\n"
TABLE = "depth (m),Vp (m/s),Vs (m/s),density (kg/m3)\n1,4000,2000,2500\n2,5000,2500,2600\n"


@pytest.fixture
def read(tmp_path):
    def read(text, unit_weight=None, **wanted):
        (tmp_path / "log").write_text(text, encoding="utf-8")
        return read_log(
            tmp_path / "log", ReadOptions(), wanted=wanted, unit_weight_kn_m3=unit_weight
        )

    return read


FORMS = {
    "las": LAS,
    "upwards": HEADER + "2 60.96 121.92 2.6\n1 76.2 152.4 2.5\n",
    "wrapped": HEADER.replace("NO", "YES") + "1\n76.2 152.4\n2.5\n2\n60.96 121.92\n2.6\n",
    "decimal commas": HEADER + "1 76,2 152,4 2,500\n2 60,96 121,92 2,600\n",
    "comma delimited": HEADER.replace("~Well", "DLM. COMMA :\n~Well")
    + "1,76.2,152.4,2.5\n2,60.96,121.92,2.6\n",
    "lower case": LAS.lower(),
    "described": LAS.replace("DTS.US/F :", "X1.US/F : Shear slowness"),
    "two words": LAS.replace("DTS.", "DT_S."),
    "table": TABLE,
    "turkish": "Derinlik;P hızı;S hızı;Yoğunluk\nm;km/sn;km/sn;gr/cm³\n1;4;2;2,5\n2;5;2,5;2,6\n",
    "suffixes": "depth_m dt_us_m dts_us_m rho_kg_m3\n1 250 500 2500\n2 200 400 2600\n",
    "symbols": "depth [cm],Δt [µs/m],Δts [µs/m],ρ [t/m³]\n100,250,500,2.5\n200,200,400,2.6\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_forms_of_one_log(read, form):
    log = read(FORMS[form]).log
    found = [log.depth_m, log.vp_ms, log.vs_ms, log.density_kg_m3]
    np.testing.assert_allclose(found, [[1, 2], [4000, 5000], [2000, 2500], [2500, 2600]])


def test_depths_in_feet(read):
    assert read(LAS.replace("DEPT.M", "DEPT.FT")).log.depth_m.tolist() == [0.3048, 0.6096]


def test_nulls_stay_missing_and_are_counted(read):
    shears = ["-999.25", "NaN", "-9999", "-3278.38", "0", "9999", "1", *["152.4"] * 5]
    source = read(HEADER + "".join(f"{z} 76.2 {dts} 2.5\n" for z, dts in enumerate(shears)))
    assert source.curves["vs"] == Usage("DTS", "US/F", declared=2, undeclared=4, impossible=1)
    assert np.isnan(source.log.vs_ms).tolist() == [True] * 7 + [False] * 5
    assert "4 undeclared nulls" in source.warnings[0]


def test_a_null_that_runs_into_the_value_before_it(read):
    assert read(LAS + "3 76.2-999.25 2.5\n").curves["vs"].declared == 1


@pytest.mark.parametrize(
    ("text", "choice"),
    [
        (HEADER.replace("DT.", "DTSM.") + "1 76.2 152.4 2.5\n", "dts"),
        (HEADER.replace("DT.", "DTS.") + "1 76.2 152.4 2.5\n", "DTS:2"),
        (TABLE.replace("Vp", "Vs2"), "Vs"),
    ],
)
def test_ambiguous_curves_are_listed_and_can_be_chosen(read, text, choice):
    with pytest.raises(InputError, match=r"could be any of .+, .+; choose one with --vs"):
        read(text)
    assert read(text, vs=choice).log.vs_ms[0] == pytest.approx(2000)


def test_a_unit_weight_replaces_the_density_and_says_so(read):
    source = read(LAS, unit_weight=21)
    assert source.log.density_kg_m3 is None
    assert "RHOB is not used" in source.warnings[0]


def test_a_file_cut_short_gets_a_warning(read):
    assert "cut short" in read(LAS.replace("~Curve", "STOP.M 30 :\n~Curve")).warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TABLE.replace("Vs (m/s)", "Vs"), "Vs has no unit"),
        (TABLE.replace("depth (m)", "depth"), "depth has no unit"),
        (LAS.replace("DEPT.M", "DEPT."), "DEPT has no unit"),
        (LAS.replace("DEPT.M", "TIME.S"), "no depth unit"),
        (LAS.replace("~Curve", "STRT.FT 1 :\n~Curve"), "STRT in FT"),
        (TABLE.replace("Vs (m/s)", "Vs (km/s)"), "really km/s"),
        (TABLE.replace("kg/m3", "g/cm3"), "really g/cm3"),
        (LAS.replace("RHOB.G/C3", "GAMMA.API"), "give --unit-weight"),
        (LAS.replace("DTS.US/F", "GR.API"), "no shear curve"),
        (LAS.replace(" 152.4", ""), "line 12: 3 values for 4 curves"),
        (LAS.replace("121.92", "x"), "line 13: DTS 'x' is not a number"),
        (LAS.replace("\n2 ", "\n-999.25 "), "line 13: depth"),
        (LAS + LAS, "second log"),
        (HEADER, "no samples"),
        (HEADER.replace("~A", ""), "no ~A"),
        ("LASF\0\0", "LiDAR"),
    ],
)
def test_faults(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_samples_of_a_public_log(public):
    """The moduli in that table agree with the bruges library."""
    path = public / "logs/P-135_excerpt.las"
    log = read_log(path, ReadOptions(), wanted={}).log
    profile = bearing_profile(log, matrix=Matrix.named("sandstone"))
    with (public / "logs/bearing_log_samples.csv").open() as stream:
        rows = list(csv.DictReader(stream))
    at = [np.abs(profile.depth_m - float(row["depth_m"])).argmin() for row in rows]
    for key, values in {
        "Vp_m_s": profile.vp_ms,
        "Vs_m_s": profile.vs_ms,
        "poisson": profile.poisson_ratio,
        "G_GPa": profile.shear_modulus_pa / 1e9,
        "E_GPa": profile.young_modulus_pa / 1e9,
        "K_GPa": profile.bulk_modulus_pa / 1e9,
        "phi_sonic_sandstone": profile.sonic_porosity,
        "phi_density_sandstone": profile.density_porosity,
        "q_ult_kPa": profile.ultimate_kpa,
        "n": profile.safety_factor,
        "q_allow_kPa": profile.allowable_kpa,
    }.items():
        assert values[at] == pytest.approx([float(row[key]) for row in rows], abs=1e-5), key
    # The logging contractor's own curve, as lasio reads it.
    np.testing.assert_allclose(profile.density_porosity, lasio.read(path)["DPHI_SAN"], atol=1e-5)


def test_milliseconds_are_not_taken_for_metres_a_second(read):
    with pytest.raises(InputError, match="is in 'ms', which is no shear unit"):
        read("depth (m),S wave (ms)\n1,12\n2,18\n", unit_weight=19)
    assert read("depth_m,vs_ms\n1,200\n", unit_weight=19).log.vs_ms.tolist() == [200]
