"""The commands of docker/, run as plain processes on loopback. No image is built."""

import re
import subprocess
import sys

import pytest
import yaml

from api.settings import Settings
from tests.api.service import Service, empty_database
from tests.support import ROOT

DOCKERFILE = (ROOT / "docker" / "Dockerfile").read_text("utf-8")
SERVICES = yaml.safe_load((ROOT / "docker" / "compose.yaml").read_text("utf-8"))["services"]


def test_the_image_is_not_root_and_sets_only_variables_that_exist():
    assert int(re.findall(r"^USER (\d+)", DOCKERFILE, re.MULTILINE)[-1]) > 0
    names = set(re.findall(r"RENEWAL_(\w+)", DOCKERFILE + str(SERVICES["worker"]["environment"])))
    assert names - {name.upper() for name in Settings.model_fields} == {"HOST", "PORT"}


@pytest.mark.postgres
def test_the_commands_of_the_compose_file_make_one_service(tmp_path):
    api, worker = SERVICES["api"], SERVICES["worker"]
    with empty_database("postgres", tmp_path) as url:
        service = Service(tmp_path, database_url=url, port=0)
        service.client.headers["X-API-Key"] = service.new_key("planner")
        try:
            for _ in range(worker["deploy"]["replicas"]):
                service.start_worker(worker["command"])
            first_url, server = service.serve(api["command"]).greeting[0], service.serve(api["command"])
            assert service.get("/health")["workers"] == 2

            # One API process takes the network, the other the plan.
            network_id = service.client.post(f"{first_url}/v1/examples/oysky").json()["id"]
            path = service.submit(network_id=network_id, gap=0.1)
            works = service.ended(path)["result"]["works"]
            assert service.get(f"{first_url}{path}/works")["total"] == len(works) > 0

            check = [sys.executable, *api["healthcheck"]["test"][2:]]
            port = {"RENEWAL_PORT": server.greeting[0].rpartition(":")[2]}
            assert subprocess.run(check, env=service.environment | port).returncode == 0
        finally:
            service.close()
        assert [command.process.returncode for command in service.commands] == [0] * 4
