"""The API of a real `netopt serve`. What it should answer is what the command line does."""

import io
import json
import shlex
import zipfile
from concurrent.futures import ThreadPoolExecutor

import openpyxl
import pytest

from netopt.cli.app import command_names
from netopt.cli.commands.serve import described_commands
from netopt.formats.examples import examples, find_example
from netopt.service.limits import MEGABYTE, Limits
from netopt.service.menu import menu
from tests.netopt.service.serving import client_of, wait_for

# The optimum of the paper's example, from an independent linear programme.
FIVE_PIPE_COST = 94605.898


def fields_of(response):
    return [error["field"] for error in response.json()["errors"]]


def untimed(text):
    return json.loads(text, object_hook=lambda record: record | {"sizing_time_s": None})


def test_solve_answers_with_the_command_lines_json(client, project, cli, data):
    response = client.post("/api/solve", files=project())
    printed = cli(
        "solve", data / "five-pipe/project.data", data / "five-pipe/project.gen", "--json"
    )
    assert (response.status_code, response.headers["netopt-exit-code"]) == (200, "0")
    assert response.text == printed.stdout.strip()
    assert response.json()["total_cost"] == pytest.approx(FIVE_PIPE_COST, abs=1e-3)


@pytest.mark.parametrize(
    "name", ["drawn", "legacy", "routes", "air-valves", "budget", "bearing", "outfall-buried"]
)
def test_an_example_as_the_page_fills_it_in_gives_what_its_command_does(
    name, client, cli, data, monkeypatch
):
    command, offered = next(
        (command, example)
        for command in menu(described_commands(), examples(), Limits())["commands"]
        for example in command["examples"]
        if example["name"] == name
    )
    uploads = {field["name"] for field in command["fields"] if field["kind"] == "file"}
    parts = [
        (field, (word, (data / name / word).read_bytes()) if field in uploads else (None, word))
        for field, words in offered["values"].items()
        for word in words
    ]
    response = client.post(f"/api/{command['name']}", files=parts)
    monkeypatch.chdir(data / name)
    words = shlex.split(find_example(name).command.partition(" --out")[0])
    printed = cli(*words, *(["--jobs=1"] if command["name"] == "compare" else []), "--json")
    assert untimed(response.text) == untimed(printed.stdout)
    assert response.headers["netopt-exit-code"] == str(printed.exit_code)


def test_options_are_named_as_their_flags_and_repeat_as_they_do(client, project, cli, data):
    options = {"open": ["3,5", "7"], "target": "0,9", "source_head": "961", "no_split": "true"}
    response = client.post("/api/check", files=project(), data=options | {"sheet": ""})
    flags = shlex.split("--open 3,5 --open 7 --target 0.9 --source-head 961 --no-split --json")
    files = (data / "five-pipe/project.data", data / "five-pipe/project.gen")
    assert response.json() == cli("check", *files, *flags).json()


def test_layout_takes_its_hydrants_and_repeats_with_its_seed(client, project, cli, tmp_path):
    table = "name,x,y,elevation,area\n0,0,0,955,\nA,300,0,940,8\nB,300,200,935,8\nC,600,50,930,9\n"
    files = {"hydrants": ("hydrants.csv", table.encode()), "gen": project()["gen"]}
    for name, content in files.values():
        (tmp_path / name).write_bytes(content)
    printed = cli(
        "layout", tmp_path / "hydrants.csv", tmp_path / "project.gen", "--steps=50", "--json"
    )
    answered = client.post("/api/layout", files=files, data={"steps": "50"}).json()
    assert answered["pipes"] == printed.json()["pipes"]


def test_an_impossible_design_is_an_answer_but_makes_no_workbook(client, project):
    response = client.post("/api/solve", files=project(), data={"source_head": "946"})
    assert (response.status_code, response.headers["netopt-exit-code"]) == (200, "1")
    assert response.json()["status"] == "infeasible"
    book = client.post("/api/solve", files=project(), data={"source_head": "946", "out": "xlsx"})
    assert book.status_code == 409
    assert "No design exists" in book.json()["detail"]


def test_bad_input_has_the_command_lines_messages(client, project, cli, tmp_path, monkeypatch):
    files = project("500 ", "5OO ") | {"gen": project("hydrant =", "hydrent =")["gen"]}
    for name, content in files.values():
        (tmp_path / name).write_bytes(content)
    monkeypatch.chdir(tmp_path)
    printed = cli("solve", "project.data", "project.gen").stderr.replace("error: ", "")
    response = client.post("/api/solve", files=files)
    assert (response.status_code, response.json()["detail"]) == (422, printed.strip())
    places = [(e["field"], e["file"], e["line"]) for e in response.json()["errors"]]
    assert places == [
        ("gen", "project.gen", 10),
        ("data", "project.data", 4),
        ("data", "project.data", 6),
    ]


@pytest.mark.parametrize(
    ("options", "field", "remedy"),
    [
        ({"no_splt": "true"}, None, "did you mean 'no_split'?"),
        ({"no_split": "maybe"}, "no_split", "give true or false"),
        ({"min_segment": "1,250"}, "min_segment", "give a number"),
        ({"seed": "10.000"}, "seed", "give a whole number"),
        ({"gap": ["0", "0.1"]}, "gap", "give it once"),
        ({"lang": "de"}, "lang", "use one of: en, tr"),
        ({"out": "../a.xlsx"}, "out", "use html, csv"),
        ({"wave_speed": "400"}, "wave_speed", "needs --surge"),
        ({"source_head": "nan"}, "source_head", "is not a number"),
    ],
)
def test_a_bad_option_is_named_with_its_remedy(options, field, remedy, client, project):
    response = client.post("/api/solve", files=project(), data=options)
    assert (response.status_code, fields_of(response)) == (422, [field])
    assert remedy in response.json()["detail"]


def test_a_body_that_is_no_form_is_bad_input(client):
    assert fields_of(client.post("/api/solve", json={"data": "a"})) == ["data", "gen"]
    for kind in ("multipart/form-data", "multipart/form-data; boundary=b"):
        response = client.post("/api/solve", content=b"no parts", headers={"Content-Type": kind})
        assert response.status_code == 422
        assert "the form cannot be read" in response.json()["detail"]


def test_a_flood_of_errors_is_cut_short(client, project):
    rows = "".join(f"0 n{n} long 900\n" for n in range(130))
    files = project() | {"data": ("a.data", f"from to length elevation\n{rows}".encode())}
    errors = client.post("/api/solve", files=files).json()["errors"]
    assert (len(errors), errors[-1]["message"]) == (101, "... and 30 more errors")


def test_files_sent_from_memory_need_no_names_of_their_own(client, project):
    files = {field: content for field, (_, content) in project().items()}
    assert client.post("/api/solve", files=files).json()["status"] == "optimal"


def test_a_gen_finds_its_price_list_among_the_companions(client, project):
    criteria, _, prices = project()["gen"][1].partition(b"[pipes]\n")
    files = project() | {"gen": ("a.gen", criteria + b"[pipes]\ncatalogue = Fiyatlar.csv")}
    assert "is no file" in client.post("/api/solve", files=files).json()["detail"]
    response = client.post("/api/solve", files=files | {"files": ("FIYATLAR.CSV", prices)})
    assert response.json()["total_cost"] == pytest.approx(FIVE_PIPE_COST, abs=1e-3)
    twins = [*files.items(), ("files", ("fiyatlar.csv", prices)), ("files", ("Fiyatlar.csv", b"1"))]
    assert "two different files" in client.post("/api/solve", files=twins).json()["detail"]


def test_a_download_keeps_the_users_name_as_text(client, project):
    files = project() | {"data": ("C:/işler/Köy; a=1 <b>.data", project()["data"][1])}
    response = client.post("/api/solve", files=files, data={"out": "xlsx", "lang": "tr"})
    assert response.headers["content-disposition"] == (
        'attachment; filename="K_y__a_1__b_-solve.xlsx"; '
        "filename*=UTF-8''K%C3%B6y%3B%20a%3D1%20_b_-solve.xlsx"
    )
    assert "Özet" in openpyxl.load_workbook(io.BytesIO(response.content)).sheetnames


def test_a_shapefile_comes_as_a_zip_that_can_be_solved_again(client, project, cli, data, tmp_path):
    valley = project(example="valley")
    shapes = client.post("/api/solve", files=valley, data={"out": "shp", "crs": "EPSG:23036"})
    assert "project-solve.dbf" in zipfile.ZipFile(io.BytesIO(shapes.content)).namelist()
    again = client.post("/api/solve", files=valley | {"data": ("map.zip", shapes.content)})
    (tmp_path / "map.zip").write_bytes(shapes.content)
    printed = cli("solve", tmp_path / "map.zip", data / "valley/project.gen", "--json")
    assert again.json()["pipes"] == printed.json()["pipes"]


def test_convert_answers_with_its_file(client, project):
    response = client.post("/api/convert", files=project(), data={"out": "csv"})
    converted = project() | {"data": ("a.csv", response.content)}
    cost = client.post("/api/solve", files=converted).json()["total_cost"]
    assert cost == pytest.approx(FIVE_PIPE_COST, abs=1e-3)


@pytest.mark.parametrize("declared", [True, False])
def test_too_large_is_refused_whether_or_not_its_length_is_declared(declared, client, scratch):
    head = b'--b\r\nContent-Disposition: form-data; name="data"; filename="a.data"\r\n\r\n'
    chunks = [head, *[b"#" * MEGABYTE] * 3, b"\r\n--b--\r\n"]
    response = client.post(
        "/api/solve",
        content=b"".join(chunks) if declared else iter(chunks),
        headers={"Content-Type": "multipart/form-data; boundary=b"},
    )
    assert ("content-length" in response.request.headers) == declared
    assert response.status_code == 413
    assert "limit of 2 MB" in response.json()["detail"]
    wait_for(lambda: not list(scratch.iterdir()))


def test_openapi_describes_every_route_and_no_viewer_is_served(client):
    paths = client.get("/openapi.json").json()["paths"]
    commands = set(command_names()) - {"serve", "example"}
    assert set(paths) == {"/health", *(f"/api/{name}" for name in commands)}
    solve = paths["/api/solve"]["post"]
    form = solve["requestBody"]["content"]["multipart/form-data"]["schema"]
    assert form["required"] == ["data", "gen"]
    assert form["properties"]["data"]["format"] == "binary"
    assert form["properties"]["source_head"]["items"] == {"type": "string"}
    assert form["properties"]["no_split"]["default"] is False
    assert {"200", "413", "422", "503"} <= set(solve["responses"])
    assert [client.get(path).status_code for path in ("/docs", "/redoc")] == [404, 404]


def test_200_solves_from_20_clients_are_each_right_or_cleanly_refused(
    address, client, project, cli, data, scratch
):
    """Each client has a head of its own, so an answer that went astray would show."""
    heads = [f"{959 + number / 10:.1f}" for number in range(20)]
    files = (data / "five-pipe/project.data", data / "five-pipe/project.gen")
    expected = [cli("solve", *files, "--source-head", head, "--json").json() for head in heads]
    assert len({design["total_cost"] for design in expected}) == 20

    def ten_solves(head):
        with client_of(address) as own:
            options = {"source_head": head}
            return [own.post("/api/solve", files=project(), data=options) for _ in range(10)]

    loads = []
    with ThreadPoolExecutor(20) as clients:
        batches = [clients.submit(ten_solves, head) for head in heads]

        def is_over():
            loads.append(client.get("/health").raise_for_status().json())
            return all(batch.done() for batch in batches)

        wait_for(is_over)
    solved = 0
    for batch, design in zip(batches, expected, strict=True):
        for response in batch.result():
            if response.status_code == 503:
                assert "busy" in response.json()["detail"]
            else:
                assert (response.status_code, response.json()) == (200, design)
                solved += 1
    assert solved >= 2 + Limits.waiting
    assert max(load["busy"] for load in loads) == 2
    assert max(load["busy"] + load["waiting"] for load in loads) <= 2 + Limits.waiting
    assert not list(scratch.iterdir())
    print(f"{solved} solved, {200 - solved} refused, {len(loads)} answers from /health")
