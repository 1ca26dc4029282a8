"""An upload can make the server read nothing but that upload.

What the uploads point to is sound, so a reader that followed them would give a design.
"""

import io
import shutil
import socket
import zipfile

import geopandas
import pytest
from hypothesis import given
from hypothesis import strategies as st

from netopt.service.uploads import plain_name


@pytest.fixture(scope="module")
def outside(tmp_path_factory, data):
    """The drawn example, in a folder on the server."""
    return shutil.copytree(data / "drawn", tmp_path_factory.mktemp("outside") / "drawn")


@pytest.fixture
def solve(client, outside):
    """Upload the drawn example, with some fields' files replaced."""
    names = {
        "data": "pipes.geojson",
        "gen": "project.gen",
        "points": "hydrants.geojson",
        "dem": "ground.asc",
        "files": "ground.prj",
    }
    usual = {field: (name, (outside / name).read_bytes()) for field, name in names.items()}
    return lambda **files: client.post("/api/solve", files=usual | files)


@pytest.fixture
def url():
    """An address on loopback, which nobody may call."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        yield f"http://127.0.0.1:{listener.getsockname()[1]}/a"
        listener.setblocking(False)
        with pytest.raises(BlockingIOError):
            listener.accept()


def saved_as(name, outside, folder, **options):
    geopandas.read_file(outside / "pipes.geojson").to_file(folder / name, **options)
    return (folder / name).read_bytes()


def test_no_field_takes_a_path(client, project, outside):
    paths = {"data": str(outside / "pipes.geojson"), "gen": str(outside / "project.gen")}
    assert "upload the file itself" in client.post("/api/solve", data=paths).json()["detail"]
    for command, field in (("solve", "problems"), ("convert", "target"), ("compare", "jobs")):
        options = {field: str(outside / "written.csv")}
        response = client.post(f"/api/{command}", files=project(), data=options)
        assert f"has no field '{field}'" in response.json()["detail"]


def test_a_gen_names_nothing_beyond_the_upload(client, project, outside, url):
    criteria, _, prices = project()["gen"][1].decode().partition("[pipes]\n")
    (outside / "prices.csv").write_text(prices)
    nearby = f"../../../{outside.parent.name}/drawn/prices.csv"
    for name in (outside / "prices.csv", nearby, url):
        for gen in (
            f"{criteria}[pipes]\ncatalogue = {name}",
            criteria.replace("module = 2.5", f"climate = {name}\ncrops = {name}"),
        ):
            response = client.post("/api/solve", files=project() | {"gen": ("a.gen", gen.encode())})
            assert "is not a plain file name" in response.json()["detail"]


def test_an_uploads_name_leads_nowhere(client, project, outside):
    for name in (str(outside / "new.data"), f"../../../{outside.parent.name}/drawn/new.data"):
        files = project() | {"data": (name, project("500 ", "x ")["data"][1])}
        assert client.post("/api/solve", files=files).json()["errors"][0]["file"] == "new.data"
    assert not (outside / "new.data").exists()


@pytest.mark.parametrize("extension", ["shp", "zip", "gpkg", "geojson", "gml", "kml", "dxf"])
def test_a_virtual_layer_is_not_followed_under_any_extension(extension, solve, outside):
    pointer = (
        '<OGRVRTDataSource><OGRVRTLayer name="pipes">'
        f"<SrcDataSource>{outside / 'pipes.geojson'}</SrcDataSource>"
        "</OGRVRTLayer></OGRVRTDataSource>"
    )
    errors = solve(data=(f"a.{extension}", pointer.encode())).json()["errors"]
    assert [error["field"] for error in errors] == ["data"]


@pytest.mark.parametrize("extension", ["tif", "asc", "vrt"])
def test_a_virtual_raster_is_not_followed_under_any_extension(extension, solve, outside):
    pointer = (
        '<VRTDataset rasterXSize="90" rasterYSize="44"><SRS>EPSG:23036</SRS>'
        "<GeoTransform>451000,50,0,4205900,0,-50</GeoTransform>"
        '<VRTRasterBand dataType="Float32" band="1"><SimpleSource>'
        f"<SourceFilename>{outside / 'ground.asc'}</SourceFilename>"
        "</SimpleSource></VRTRasterBand></VRTDataset>"
    )
    errors = solve(dem=(f"ground.{extension}", pointer.encode())).json()["errors"]
    assert [error["field"] for error in errors] == ["dem"]


def test_a_zip_is_not_unpacked_where_its_names_say(solve, outside, tmp_path):
    saved_as("a.shp", outside, tmp_path)
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for part in tmp_path.iterdir():
            archive.writestr(f"../../../{outside.parent.name}/drawn/{part.name}", part.read_bytes())
    assert solve(data=("a.zip", packed.getvalue())).json()["status"] == "optimal"
    assert not (outside / "a.shp").exists()


def test_addresses_in_maps_are_not_called(solve, outside, tmp_path, url):
    gml = saved_as("a.gml", outside, tmp_path).decode()
    kml = saved_as("a.kml", outside, tmp_path, driver="KML").decode()
    geojson = (outside / "pipes.geojson").read_text(encoding="utf-8")
    link = f'"crs": {{"type": "link", "properties": {{"href": "{url}"}}}}, "features"'
    entity = f'?><!DOCTYPE a [<!ENTITY e SYSTEM "{url}">]>'
    elsewhere = f"<NetworkLink><Link><href>{url}</href></Link></NetworkLink><Placemark"
    for name, text, status in (
        ("a.gml", gml.replace("a.xsd", url), 200),
        ("a.gml", gml.replace("?>", entity).replace(">Y2<", ">&e;<"), 422),
        ("a.kml", kml.replace('schemaUrl="#', f'schemaUrl="{url}#'), 200),
        ("a.kml", kml.replace("<Placemark", elsewhere, 1), 422),
        ("a.geojson", geojson.replace('"features"', link), 200),
    ):
        assert url in text
        assert solve(data=(name, text.encode())).status_code == status


def test_a_crs_names_no_grid(solve, outside, tmp_path):
    crs = (
        'GEOGCS["a",DATUM["b",SPHEROID["c",6378388,297],'
        f'EXTENSION["PROJ4_GRIDS","{outside / "a.gsb"}"]],PRIMEM["d",0],UNIT["degree",0.0174533]]'
    )
    assert "names another file" in solve(files=("ground.prj", crs.encode())).json()["detail"]
    gml = saved_as("a.gml", outside, tmp_path).replace(b"urn:ogc:def:crs:EPSG::4326", b"/a.prj")
    assert "srsName is not a code" in solve(data=("a.gml", gml)).json()["detail"]


@given(st.lists(st.sampled_from([*'./\\: \0\n"<aİ\u0308\u202e', "..", "CON"])).map("".join))
def test_a_plain_name_is_one_name_and_stays_so(sent):
    name = plain_name(sent)
    assert not set(name) & set('/\\:\0\r\n"<>')
    assert name not in (".", "..")
    assert plain_name(name) == name


def test_names_are_kept_unless_windows_would_misread_them():
    assert plain_name("Ko\u0308y içi (2).data") == "Köy içi (2).data"
    assert [plain_name(name) for name in ("nul.gen", "a.gen:b", "conduit.gen")] == [
        "_nul.gen",
        "a.gen_b",
        "conduit.gen",
    ]
