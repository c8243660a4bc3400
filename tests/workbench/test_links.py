"""What a link can do, and who may use the server."""

import socket
import urllib.error
import urllib.request
from urllib.parse import quote

import pytest
from page_actions import rows
from playwright.sync_api import expect

from gkls2py.workbench.access import Secret
from gkls2py.workbench.backend import Backend
from gkls2py.workbench.plugins import Plugins
from gkls2py.workbench.server import create_app


@pytest.mark.extended
def test_a_plugins_run_in_an_address_waits_for_a_click(open_page, tmp_path):
    notes = tmp_path / "notes.txt"
    notes.write_text("mine")
    page = open_page(f"?v=2&run=logger.py,0,0,,10&with=log={quote(str(notes))}&run=bfgs,0.5,0,,200")
    assert rows(page, 2)[1][1] == "converged"
    expect(page.locator(".settings").first).to_contain_text(f"log={notes}")
    page.locator(".remove").last.click()
    rows(page, 1)
    with page.expect_download() as download:
        page.click("#export")
    assert "not run" in download.value.path().read_text("utf-8")
    assert notes.read_text("utf-8") == "mine"
    page.get_by_text("Run it", exact=True).click()
    expect(page.locator(".status")).to_have_count(1)
    assert notes.read_text("utf-8") == ""
    assert "token" not in page.url and "waits" not in page.url
    page.reload()
    expect(page.locator(".waiting")).to_have_count(1)


@pytest.mark.extended
def test_an_address_can_name_no_file(open_page, plugins):
    page = open_page(f"?run={plugins}/Momentum.m,0,0,,5")
    assert "no such method" in rows(page, 1)[0][1]
    expect(open_page("?problem=../plugins/camel.py").locator("#notice")).to_contain_text("no such problem")


@pytest.mark.extended
def test_a_server_with_plugins_asks_for_the_printed_secret(address, printed_address):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor())
    with pytest.raises(urllib.error.HTTPError, match="403"):
        direct.open(address)
    assert direct.open(printed_address).url == address
    assert direct.open(address).status == 200


def test_every_route_needs_the_secret_and_this_hosts_name():
    secret = Secret(8050)
    server = create_app(Backend(Plugins()), secret).server
    stranger, owner = server.test_client(), server.test_client()
    for route in ("/", "/?token=", "/?token=é", "/_dash-layout", "/assets/player.js"):
        assert stranger.get(route).status_code == 403
    assert stranger.post("/_dash-update-component", json={}).status_code == 403
    first = f"/?run=a&with=b&run=c&token={secret.single_use_token}"
    assert owner.get(first).location == "/?run=a&with=b&run=c"
    assert stranger.get(first).status_code == 403
    assert owner.get("/").status_code == 200
    assert owner.get(f"/?token={secret.token}", headers={"Host": "workbench.example"}).status_code == 403
    assert create_app(Backend(Plugins()), None).server.test_client().get("/").status_code == 200


def test_a_busy_port(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "Cannot use port" in cli("gui", "--no-browser", "--port", taken.getsockname()[1], code=2).err
