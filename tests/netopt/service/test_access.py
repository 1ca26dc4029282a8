"""Who may use the server. Nothing here listens beyond loopback."""

import pytest

from netopt.service import app
from netopt.service.limits import Limits
from tests.netopt.service.serving import serving
from tests.netopt.service.stall import STALL

TOKEN = "a-token-for-this-test"


@pytest.fixture
def serve(cli, monkeypatch):
    """`netopt serve`, stopped at the point where it would listen."""

    def would_listen(host, port):
        raise SystemExit(f"would listen on {host}")

    monkeypatch.setattr(app, "listen", would_listen)
    monkeypatch.delenv("NETOPT_TOKEN", raising=False)
    return lambda *options: cli("serve", *options)


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "192.0.2.1", "localhost.example"])
def test_beyond_loopback_needs_a_token(host, serve, monkeypatch):
    refused = serve("--host", host)
    assert refused.exit_code == 2
    assert "needs a token" in refused.stderr
    monkeypatch.setenv("NETOPT_TOKEN", TOKEN)
    assert "would listen" in serve("--host", host).output


@pytest.mark.parametrize("options", [(), ("--host", "localhost"), ("--host", "::1")])
def test_loopback_needs_none(options, serve):
    assert f"would listen on {(*options, '127.0.0.1')[bool(options)]}" in serve(*options).output


@pytest.mark.parametrize(
    "option",
    ["--token=short", "--token=", "--port=70000", "--jobs=0", "--timeout=nan", "--max-upload=-1"],
)
def test_a_bad_option_is_refused(option, serve):
    refused = serve(option)
    assert refused.exit_code == 2
    assert option.partition("=")[0].strip("-") in refused.stderr


def test_a_port_in_use_is_told_plainly(cli, client):
    refused = cli("serve", "--port", client.base_url.port)
    assert refused.exit_code == 2
    assert "give another --port" in refused.stderr


def test_a_reason_that_only_windows_knows_is_passed_on(cli, monkeypatch):
    def taken(*_, **__):
        raise OSError(10048, "Only one usage is permitted (while attempting to bind on address)")

    monkeypatch.setattr(app.socket, "create_server", taken)
    assert "port 8000: Only one usage is permitted; give" in cli("serve").stderr


def test_a_name_too_long_for_a_windows_path_is_refused(client, project):
    files = project()
    response = client.post("/api/solve", files=files | {"data": ("a" * 180, files["data"][1])})
    assert (response.status_code, response.json()["errors"][0]["field"]) == (422, "data")


def test_with_a_token_only_its_holder_may_calculate_under_any_name():
    with serving([STALL], Limits(workers=1), TOKEN) as client:
        for path in ("/api/stall", "/page/run/stall"):
            for wrong in ("", "Bearer", f"Bearer {TOKEN}x", f"Basic {TOKEN}", b"Bearer \xfe"):
                refused = client.post(path, headers={"Authorization": wrong})
                assert (refused.status_code, refused.headers["www-authenticate"]) == (401, "Bearer")
        holder = {"Authorization": f"Bearer {TOKEN}", "Host": "office.example"}
        assert client.post("/api/stall", headers=holder).status_code == 200
        assert client.get("/health").json()["status"] == "ok"


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "localhost:9", "Origin": "http://localhost:9"}, 200),
        ({"Host": "[::1]:9"}, 200),
        ({"Origin": "https://other.example"}, 403),
        ({"Origin": "null"}, 403),
        ({"Host": "localhost:9", "Origin": "http://localhost:8"}, 403),
        ({"Host": "other.example", "Origin": "http://other.example"}, 403),
        ({"Host": "127.0.0.1.example"}, 403),
    ],
)
def test_other_web_pages_are_kept_out(headers, status, client, project):
    response = client.post("/api/solve", files=project(), headers=headers)
    assert response.status_code == status
    assert "access-control-allow-origin" not in response.headers


@pytest.mark.parametrize(
    "path", ["static/..%2Fapp.py", "static/index.html", "examples/five-pipe/about.toml", "a"]
)
def test_only_the_listed_files_are_served(path, client):
    response = client.get(f"/page/{path}")
    assert (response.status_code, response.json()["detail"]) == (404, "Not Found")
