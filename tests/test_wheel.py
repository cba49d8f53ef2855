"""The wheel in a clean environment outside the checkout, and the manual's commands run on it."""

import json
import os
import re
import subprocess
import sys
import venv

import httpx
import pytest

from tests.api.service import wait_for
from tests.support import MANUAL, ROOT, blocks_of

pytestmark = pytest.mark.wheel


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    subprocess.run([sys.executable, "-m", "build", "--wheel", "--outdir", folder / "dist", ROOT], check=True)
    venv.create(folder / "venv")
    programs = folder / "venv" / ("Scripts" if os.name == "nt" else "bin")
    pip = [sys.executable, "-m", "pip", "--python", folder / "venv", "install", "--quiet", "--no-compile"]
    subprocess.run([*pip, "-c", ROOT / "constraints.txt", *folder.glob("dist/*.whl")], check=True)
    own = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "RENEWAL_"))}
    return own | {"PATH": f"{programs}{os.pathsep}{own['PATH']}"}


@pytest.fixture
def run(environment, tmp_path):
    def run(*command):
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, f"{command}\n{done.stdout}\n{done.stderr}"

    return run


@pytest.mark.parametrize("example", sorted(path.parent.name for path in ROOT.glob("data/*/scenario.toml")))
def test_every_example_plans(run, tmp_path, example):
    run("renewal", "init", "project", "--example", example)
    run("renewal", "plan", "project", "--out", "plan", "--gap", "0.05")
    assert json.loads((tmp_path / "plan/plan.json").read_text("utf-8"))["works"]


def test_the_service_shows_the_page_and_its_files(environment, tmp_path):
    log = tmp_path / "log"
    settings = environment | {"RENEWAL_DATABASE_URL": f"sqlite:///{tmp_path / 'renewal.sqlite'}"}
    with log.open("w") as file:
        command = ["renewal", "serve", "--port", "0"]
        service = subprocess.Popen(command, cwd=tmp_path, env=settings, stdout=file, stderr=file)
    try:
        url = wait_for(lambda: re.search(r"http://127\.0\.0\.1:[1-9]\d*", log.read_text())).group()
        with httpx.Client(base_url=url, trust_env=False, timeout=60) as client:
            files = re.findall(r'(?:src|href)="([^"#]+)"', client.get("/").text)
            assert files
            assert {client.get(file).status_code for file in files} == {200}
    finally:
        service.terminate()
        service.wait()


@pytest.mark.parametrize(
    "page", [page for page in MANUAL if blocks_of(page, "sh|python")], ids=lambda p: p.name
)
def test_the_manuals_commands_and_programs_run_in_order(run, page):
    for language, text in blocks_of(page, "sh|python"):
        run(*(("bash", "-ec") if language == "sh" else ("python", "-c")), text)
