import socket

import pytest
from typer.testing import CliRunner

from api.cli import build_app
from api.store.database import open_database
from api.store.keys import Keys
from tests.api.service import Service


@pytest.fixture
def url(tmp_path):
    return f"sqlite:///{tmp_path / 'данные 100%' / 'renewal.sqlite'}"


def keys_command(url, *arguments, **variables):
    return CliRunner().invoke(
        build_app(), ["keys", *arguments], env={"RENEWAL_DATABASE_URL": url, **variables}
    )


def test_the_life_of_a_key(url, tmp_path):
    key = keys_command(url, "create", "grafana").stdout.strip()
    keys = Keys(open_database(url))
    assert keys.role_of(key) == "read"
    assert not any(key.encode() in path.read_bytes() for path in tmp_path.rglob("*.sqlite*"))
    assert "grafana" in keys_command(url, "list").stdout
    assert keys_command(url, "create", "grafana").exit_code == 2

    assert [keys_command(url, "revoke", "grafana").exit_code for _ in range(2)] == [0, 2]
    assert (keys.role_of(key), keys.are_on()) == (None, True)
    assert keys_command(url, "off").exit_code == 0
    assert not keys.are_on()


@pytest.mark.parametrize("address", ["renewal.db", "sqlite://", "mysql:///renewal"])
def test_an_unusable_database_address_is_explained(address):
    result = keys_command(address, "list")
    assert (result.exit_code, "postgresql://" in result.stderr) == (2, True)


def test_a_file_that_is_no_database_is_left_as_it_is(tmp_path):
    (notes := tmp_path / "notes.txt").write_text("Do not lose this. " * 100)
    result = keys_command(f"sqlite:///{notes}", "list")
    assert (result.exit_code, "not a database" in result.stderr) == (2, True)
    assert notes.read_text() == "Do not lose this. " * 100


def test_a_bad_setting_is_named(url):
    result = keys_command(url, "list", RENEWAL_MAX_ROWS="many")
    assert (result.exit_code, "RENEWAL_MAX_ROWS" in result.stderr) == (2, True)


def test_serve_refuses_other_addresses_without_keys_and_a_port_in_use(tmp_path):
    service = Service(tmp_path)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        exposed, busy = (
            service.run("serve", "--host", host, "--port", port) for host in ("0.0.0.0", "127.0.0.1")
        )
    assert (exposed.returncode, "renewal keys create" in exposed.stderr) == (2, True)
    assert (busy.returncode, "--port" in busy.stderr) == (2, True)
