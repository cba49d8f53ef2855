import re
import subprocess
import sys

import pytest
import tomli_w

from tests.api.service import DATABASES, Service, empty_database


@pytest.mark.parametrize("database", DATABASES)
def test_generated_requests_cause_no_server_error(database, village, tmp_path):
    with (
        empty_database(database, tmp_path) as url,
        Service(tmp_path, database_url=url, worker=False, max_queued_jobs=10_000) as service,
    ):
        # Real ids let the requests reach past the look-up. The jobs that they make find no worker.
        worker, network_id = service.start_worker(), service.upload(village)
        plan_id = service.ended(service.submit(network_id=network_id))["id"]
        worker.stop()
        known = {"network_id": network_id, "plan_id": plan_id}
        settings = {
            "operations": [
                {"exclude-method": "DELETE", "parameters": {f"path.{key}": known[key] for key in known}}
            ]
        }
        (tmp_path / "schemathesis.toml").write_text(tomli_w.dumps(settings))
        (tmp_path / "openapi.json").write_bytes(service.client.get("/openapi.json").content)
        options = "--checks not_a_server_error,response_schema_conformance --phases examples,fuzzing"
        options += " --max-examples 5 --seed 1 --suppress-health-check all --request-timeout 120 --no-color"
        options += f" --url {service.url}"
        done = subprocess.run(
            [sys.executable, "-m", "schemathesis.cli", "run", "openapi.json", *options.split()],
            cwd=tmp_path,
            env=service.environment,
            capture_output=True,
            encoding="utf-8",
        )
        assert done.returncode == 0, done.stdout + done.stderr
        assert int(re.search(r"(\d+) generated", done.stdout)[1]) > 200
        assert 'route="/v1/plans/{plan_id}/works",status="200"' in service.client.get("/metrics").text
