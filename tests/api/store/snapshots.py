"""Databases as each release wrote them, kept in `releases/`.

Before a release, `python -m tests.api.store.snapshots` adds its two; it needs RENEWAL_TEST_POSTGRES_URL and
pg_dump. Those of an earlier release are never written again.
"""

import gzip
import sqlite3
import subprocess
import tempfile
from contextlib import closing
from pathlib import Path
from unittest import mock

import psycopg
import sqlalchemy

from api.store.database import open_database
from api.store.keys import Keys
from api.store.tables import PRODUCT_VERSION
from tests.api.service import Service, empty_database

RELEASES = Path(__file__).parent / "releases"
KEY = "rnw_made-up"
# Actions, prices and the first year are left to their defaults, which may move.
FILES = {
    "scenario.toml": b'kind = "heat"\nsources = ["S"]\nyears = 2\nbudget = 6000000\n',
    "sections.csv": "id;from_node;to_node;length_m;diameter_mm;year_laid\n"
    "ТК-1;S;1;100,5;150;1990\nТК-2;1;2;110;150;1993\nТК-3;1;3;120;100;1996\n".encode("cp1251"),
    "consumers.csv": b"id,node,load_gcal_h\nschool,2,0.3\nhouse,3,0.1\n",
    "climate.csv": b"temperature_c,hours\n-30,1000\n-5,4000\n",
}


def restore(snapshot, url):
    script = gzip.decompress(snapshot.read_bytes()).decode()
    if url.startswith("sqlite"):
        with closing(sqlite3.connect(sqlalchemy.make_url(url).database)) as connection:
            connection.executescript(script)
    else:
        with psycopg.connect(url) as connection:
            connection.execute(script)


def _dump(url):
    if url.startswith("sqlite"):
        with closing(sqlite3.connect(sqlalchemy.make_url(url).database)) as connection:
            return "\n".join(connection.iterdump())
    command = ["pg_dump", "--inserts", "--no-owner", "--no-privileges", url]
    lines = subprocess.run(command, capture_output=True, check=True, encoding="utf-8").stdout.splitlines()
    return "\n".join(line for line in lines if not line.startswith(("\\", "--")))


def _fill(service):
    """A job of every type, one that failed, and one that no worker has taken yet."""
    worker = service.start_worker()
    parts = [("files", part) for part in FILES.items()]
    network_id = service.client.post("/v1/networks", files=parts, data={"name": "Посёлок"}).json()["id"]
    rules = {"rules": {"committed": [{"sections": ["ТК-3"]}]}}
    plan_id = service.ended(service.submit(network_id=network_id, scenario=rules, name="first"))["id"]
    for path in (
        service.submit("plans/next-year", plan_id=plan_id, name="next"),
        service.submit("comparisons", network_id=network_id, scenarios={"lean": {"budget": 0}}),
        service.submit("frontiers", network_id=network_id, points=2),
        service.submit("explanations", plan_id=plan_id, section="ТК-1"),
        service.submit("uncertainties", plan_id=plan_id, runs=10),
    ):
        assert service.ended(path)["state"] == "done"
    service.ended(service.submit(network_id=network_id, scenario=rules | {"budget": 50}, name="failed"))
    worker.stop()
    service.submit(network_id=network_id, scenario=rules, name="queued")


def main():
    for kind in ("sqlite", "postgres"):
        with tempfile.TemporaryDirectory() as folder, empty_database(kind, Path(folder)) as url:
            with Service(Path(folder), database_url=url, worker=False) as service:
                _fill(service)
            database = open_database(url)
            with mock.patch("secrets.token_urlsafe", return_value=KEY.removeprefix("rnw_")):
                Keys(database).create("planner", "planner")
            database.engine.dispose()
            with (RELEASES / f"{PRODUCT_VERSION}-{kind}.sql.gz").open("xb") as file:
                file.write(gzip.compress(_dump(url).encode(), mtime=0))


if __name__ == "__main__":
    main()
