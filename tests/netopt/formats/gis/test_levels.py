"""Levels and profiles. With the site's formula, 10 l/s loses 10 m/km in 100 mm, 0.3125 in 200."""

import numpy as np
import pytest
import rasterio
from hypothesis import given
from hypothesis import strategies as st

import netopt
from netopt.formats.gis.levels import PROFILE_TOLERANCE_M, thin

FLAT = [(0, 0), (1000, 0)]


def bare(x=1000, y=0, *z):
    return (x, y, *z), {"name": "H", "flow": 10}


def slope(**cells):
    """Three rows falling from 995 m at x = 0 to 945 m at x = 1000, but for the cells named."""
    row = np.linspace(995, 945, 101)
    for name, level in cells.items():
        row[int(name[1:]) // 10] = level
    return [row] * 3


def test_an_attribute_comes_before_z_and_z_before_the_model(site):
    dem, with_z = site.dem(slope()), [(0, 0, 995), (1000, 0, 947)]

    def level(line, point):
        return site.read([line], [point], dem=dem).pipes[0].elevation_m

    assert level(with_z, site.hydrant("H", 1000, 0, 948, elevation=946)) == 946
    assert level(with_z, bare(1000, 0, 948)) == 948
    assert level(with_z, bare(1000, 0, 0)) == 947
    assert level([(0, 0, 0), (1000, 0, 0)], bare(1000, 0, 0)) == 945


def test_all_zero_z_is_no_level(site):
    assert "point H (#1) has no level" in site.refusal(
        [[(0, 0, 0), (1000, 0, 0)]], [bare(1000, 0, 0)]
    )


def test_a_tee_without_a_level_is_named(site):
    hydrants = [site.hydrant("A", 1000, 0), site.hydrant("B", 100, 50)]
    message = site.refusal([FLAT, [(100, 0), (100, 50)]], hydrants)
    assert "at 500100.0, 4200000.0: a node of line #0 has no level" in message


def test_a_stray_zero_is_no_dip(site):
    line = [(0, 0, 995), (500, 0, 0), (1000, 0, 945)]
    project = site.read([line], [site.hydrant("H", 1000, 0, elevation=0)])
    assert (project.pipes[0].profile, project.pipes[0].elevation_m) == ((), 945)
    assert len(project.warnings) == 2


def test_a_duplicate_with_z_outlives_its_flat_twin(site):
    lines = [[(0, 0), (500, 0), (1000, 0)], [(0, 0, 995), (500, 0, 998), (1000, 0, 945)]]
    assert site.read(lines, [bare()]).pipes[0].profile == ((500, 998),)


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("source", ["z", "dem"])
def test_a_ridge_keeps_its_pressure_within_one_pipe(site, source, way):
    if source == "z":
        line = [(0, 0, 995), (400, 0, 999), (1000, 0, 945)]
        project = site.read([line[::way]], [bare()])
    else:
        project = site.read([FLAT[::way]], [bare()], dem=site.dem(slope(x400=999)))
    [sized] = netopt.solve(project).pipes
    # The pipe at the ridge is at 998 m, so 400 m may lose 2 m: 0.0003125 x + 0.01 (400 - x) = 2.
    wide = 2 / 0.0096875
    assert [(s.size.inner_mm, s.length_m) for s in sized.segments] == [
        (200, pytest.approx(wide, abs=0.01)),
        (100, pytest.approx(1000 - wide, abs=0.01)),
    ]
    assert sized.head_at(400) == pytest.approx(998)


def test_a_dip_needs_a_stronger_class(site):
    project = site.read([FLAT], [bare()], dem=site.dem(slope(x500=880)))
    assert min(level for _, level in project.pipes[0].profile) == 880
    [sized] = netopt.solve(project).pipes
    assert 16 in {segment.size.pn_bar for segment in sized.segments}
    [plain] = netopt.solve(site.read([FLAT], [bare()], dem=site.dem(slope()))).pipes
    assert ({s.size.pn_bar for s in plain.segments}, plain.pipe.profile) == ({10}, ())


def test_levels_are_bilinear_and_reach_the_very_edge(site):
    dem = site.dem([[990, 980], [970, 940]], cell=100, corner=(-50, 50))
    for place, level in (((50, -50), 970), ((25, 0), 987.5), ((150, -150), 940)):
        [pipe] = site.read([[(0, 0), place]], [bare(*place)], dem=dem).pipes
        assert pipe.elevation_m == pytest.approx(level, abs=0.002)
    assert "it lies outside" in site.refusal([[(0, 0), (151, 0)]], [bare(151, 0)], dem=dem)


@pytest.mark.parametrize(
    ("fill", "nodata"), [(-9999, -9999), (-9999, None), (-3.4e38, None), (np.nan, None), (0, None)]
)
def test_fill_values_are_never_levels(site, fill, nodata):
    project = site.read([FLAT], [bare()], dem=site.dem(slope(x500=fill), nodata=nodata))
    assert project.pipes[0].profile == ()
    assert "no data along these lines" in project.warnings[-1]
    assert ("taken for no data" in project.warnings[0]) == (nodata is None and fill == fill)
    dem = site.dem(slope(x1000=fill), nodata=nodata)
    assert "H (#1) has no level: it lies on a no-data cell" in site.refusal(
        [FLAT], [bare()], dem=dem
    )


def test_a_model_has_its_own_crs_scale_and_unit(site):
    grid = rasterio.Affine(0.1, 0, 32.9, 0, -0.1, 38.0)
    dem = site.dem([[10_000] * 3] * 3, dtype="int16", crs="EPSG:4326", transform=grid)
    with rasterio.open(dem, "r+") as raster:
        raster.scales, raster.offsets, raster.units = (0.1,), (2000.0,), ("ft",)
    project = site.read([FLAT], [bare()], dem=dem)
    assert project.pipes[0].elevation_m == pytest.approx(3000 * 0.3048)
    assert "differs by this much (1): S (#0), 80.60 m" in project.warnings[0]


def test_a_model_wider_than_a_tile_has_no_seam(site):
    dem = site.dem([np.linspace(995, 945, 1001)] * 3, cell=1, corner=(-0.5, 1.5))
    [pipe] = site.read([FLAT], [bare()], dem=dem).pipes
    assert (pipe.profile, pipe.elevation_m) == ((), 945)


def test_a_file_that_is_no_model_is_refused(site):
    (dem := site.folder / "odd.tif").write_text('<VRTDataset rasterXSize="1" rasterYSize="1"/>')
    assert "not a readable elevation model" in site.refusal([FLAT], [bare()], dem=dem)
    assert "give --crs" in site.refusal([FLAT], [bare()], dem=site.dem(slope(), crs=None))


@given(st.lists(st.floats(-0.5, 0.5), min_size=2, max_size=80))
def test_thinning_stays_within_its_tolerance_and_keeps_the_extremes(steps):
    profile = np.column_stack([np.arange(len(steps)), np.cumsum(steps)])
    kept = thin(profile)
    assert np.abs(np.interp(profile[:, 0], *kept.T) - profile[:, 1]).max() <= PROFILE_TOLERANCE_M
    assert (kept[:, 1].min(), kept[:, 1].max()) == (profile[:, 1].min(), profile[:, 1].max())


@pytest.mark.parametrize(
    ("z", "gap"), [((995, 945), "24.00"), ((945, 945), "54.00")], ids=["ends only", "flat polyline"]
)
def test_z_that_hides_the_ground_of_the_model_is_named(site, z, gap):
    line = [(0, 0, z[0]), (1000, 0, z[1])]
    project = site.read([line], [bare()], dem=site.dem(slope(x400=999)))
    assert f"set their Z to 0 (1): #0, {gap} m" in project.warnings[0]


def test_z_that_agrees_with_the_model_passes_in_silence(site):
    line = [(0, 0, 995), (1000, 0, 947)]
    assert site.read([line], [bare()], dem=site.dem(slope(x500=-9999), nodata=-9999)).warnings == ()


def test_masked_cells_are_no_data(site):
    with rasterio.open(dem := site.dem(slope(x1000=940)), "r+") as raster:
        raster.write_mask(raster.read(1) != 940)
    assert "on a no-data cell" in site.refusal([FLAT], [bare()], dem=dem)


def test_a_fill_that_could_be_a_level_is_pointed_out(site):
    project = site.read([FLAT], [bare()], dem=site.dem(slope(x1000=255)))
    assert "declare it as no data (1): #0, 690.50 m" in project.warnings[0]


def test_a_model_in_feet_says_that_its_levels_were_taken_for_metres(site):
    feet = "+proj=tmerc +lon_0=33 +lat_0=37.93 +ellps=GRS80 +units=ft"
    grid = rasterio.Affine(20_000, 0, -30_000, 0, -20_000, 30_000)
    project = site.read([FLAT], [bare()], dem=site.dem([[995] * 3] * 3, crs=feet, transform=grid))
    assert "ground.tif: its x and y are not in metres" in project.warnings[0]


def test_only_a_short_overshoot_needs_no_level(site):
    project = site.read([FLAT], [site.hydrant("H", 997, 0)])
    assert [pipe.elevation_m for pipe in project.pipes] == [950, 950]
    assert "to be flat (1): #0, 3.00 m" in project.warnings[0]
    message = site.refusal([FLAT], [site.hydrant("H", 980, 0)])
    assert ("has no level" in message, "as drawn" in message) == (True, False)
