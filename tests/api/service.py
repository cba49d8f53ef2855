"""The service as real processes on loopback."""

import os
import re
import subprocess
import sys
import time
import uuid
from contextlib import contextmanager, suppress

import httpx
import psutil
import psycopg
import pytest
import sqlalchemy

from tests.support import ROOT

PATIENCE_S = 180
ENDED = ("done", "failed", "cancelled")
DATABASES = ["sqlite", pytest.param("postgres", marks=pytest.mark.postgres)]


@contextmanager
def empty_database(kind, folder):
    """The URL of a new database. On PostgreSQL it is made beside RENEWAL_TEST_POSTGRES_URL, and dropped."""
    if kind == "sqlite":
        yield f"sqlite:///{folder / 'renewal.sqlite'}"
        return
    name = f"renewal_test_{uuid.uuid4().hex}"
    _administer(f"CREATE DATABASE {name}")
    try:
        yield _postgres().set(database=name).render_as_string(hide_password=False)
    finally:
        _administer(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def database_away(url):
    """This one database of `empty_database` drops its connections and takes no new ones."""
    name = sqlalchemy.make_url(url).database
    _administer(f"ALTER DATABASE {name} ALLOW_CONNECTIONS false")
    _administer(f"SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '{name}'")
    try:
        yield
    finally:
        _administer(f"ALTER DATABASE {name} ALLOW_CONNECTIONS true")


def _postgres():
    return sqlalchemy.make_url(os.environ["RENEWAL_TEST_POSTGRES_URL"]).set(drivername="postgresql")


def _administer(statement):
    with psycopg.connect(_postgres().render_as_string(hide_password=False), autocommit=True) as connection:
        connection.execute(statement)


def wait_for(condition, seconds=PATIENCE_S, pause_s=0.25):
    """The first true value of `condition`."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"still waiting after {seconds} s"
        time.sleep(pause_s)
    return value


def still_running(processes):
    running = []
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            if process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                running.append(process)
    return running


class Command:
    """A `renewal` command that keeps running, with its output in a file."""

    def __init__(self, arguments, environment, log, ready):
        self.log = log
        with log.open("wb") as file:
            self.process = psutil.Popen(
                [sys.executable, "-m", "api.cli", *arguments],
                env=environment,
                cwd=ROOT,
                stdout=file,
                stderr=file,
            )
        try:
            self.greeting = wait_for(lambda: self._find(ready))
        except BaseException:
            self.stop()
            raise

    def family(self):
        with suppress(psutil.NoSuchProcess):
            return self.process.children(recursive=True)
        return []

    def kill(self):
        """Kill this one process with no warning; returns those that it had started."""
        family = self.family()
        self.process.kill()
        self.process.wait()
        return family

    def stop(self):
        if self.process.poll() is None:
            self.process.terminate()
            try:
                self.process.wait(30)
            except psutil.TimeoutExpired:
                self.kill()

    def _find(self, pattern):
        text = self.log.read_text("utf-8", errors="replace")
        assert self.process.poll() is None, text
        return re.search(pattern, text)


class Service:
    """`with Service(folder) as service`: a server on a free port. Keywords are RENEWAL_* settings."""

    def __init__(self, folder, *, keys=False, worker=True, **settings):
        folder.mkdir(parents=True, exist_ok=True)
        self.folder, self.commands, self._keys, self._worker = folder, [], keys, worker
        settings = {"database_url": f"sqlite:///{folder / 'renewal.sqlite'}", **settings}
        self.environment = {
            name: value for name, value in os.environ.items() if not name.startswith("RENEWAL_")
        }
        self.environment |= {f"RENEWAL_{name.upper()}": str(value) for name, value in settings.items()}
        self.environment |= {"PYTHONUNBUFFERED": "1", "PYTHONUTF8": "1", "OPENBLAS_NUM_THREADS": "1"}
        self.client = httpx.Client(timeout=PATIENCE_S, trust_env=False)

    def __enter__(self):
        if self._keys:
            self.client.headers["Authorization"] = f"Bearer {self.new_key('planner')}"
        self.serve()
        return self

    def __exit__(self, *_):
        self.close()

    def close(self):
        self.client.close()
        for command in reversed(self.commands):
            command.stop()

    def serve(self, arguments=None):
        """Start a server, and point `url` and `client` at it."""
        arguments = arguments or ["serve", "--port", "0", "--worker" if self._worker else "--no-worker"]
        self.server = self._start(arguments, r"http://127\.0\.0\.1:\d+")
        self.url = self.client.base_url = self.server.greeting[0]
        self.client.get("/health").raise_for_status()
        return self.server

    def start_worker(self, arguments=("worker",)):
        return self._start(arguments, "waiting for jobs")

    def run(self, *arguments):
        command = [sys.executable, "-m", "api.cli", *map(str, arguments)]
        return subprocess.run(
            command, env=self.environment, cwd=ROOT, capture_output=True, encoding="utf-8", timeout=PATIENCE_S
        )

    def new_key(self, role):
        done = self.run("keys", "create", f"{role}-{time.time_ns()}", "--role", role)
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    def get(self, path, **parameters):
        response = self.client.get(path, params=parameters or None)
        assert response.status_code == 200, response.text
        return response.json()

    def send(self, folder, **fields):
        files = [
            ("files", (path.name, path.read_bytes())) for path in sorted(folder.iterdir()) if path.is_file()
        ]
        return self.client.post("/v1/networks", files=files, data=fields)

    def upload(self, folder, **fields):
        """The new network's id."""
        response = self.send(folder, **fields)
        assert response.status_code == 201, response.text
        return response.json()["id"]

    def submit(self, jobs="plans", /, **body):
        """The new job's path."""
        response = self.client.post(f"/v1/{jobs}", json=body)
        assert response.status_code == 202, response.text
        return response.headers["location"]

    def ended(self, path):
        wait_for(lambda: self.get(path, result=False)["state"] in ENDED, pause_s=0.2)
        return self.get(path)

    def _start(self, arguments, ready):
        log = self.folder / f"{len(self.commands)}-{arguments[0]}.log"
        self.commands.append(Command(arguments, self.environment, log, ready))
        return self.commands[-1]
