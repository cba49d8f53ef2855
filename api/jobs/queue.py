"""Handing jobs to DBOS."""

from dbos import DBOS, DBOSClient, EnqueueOptions
from sqlmodel import Session

from api.store.database import Database

# These names are stored with queued jobs: under other ones a new release would not take over its
# predecessor's. The version is that of the workflow's steps, not of the product.
APPLICATION, QUEUE, WORKFLOW, WORKFLOW_VERSION = "renewal", "jobs", "run_job", "1"


class Queue:
    def __init__(self, database: Database) -> None:
        DBOS.migrate(database.url)
        self._client = DBOSClient(system_database_engine=database.engine, application_name=APPLICATION)

    def enqueue(self, session: Session, job_id: str) -> None:
        """Within the caller's transaction."""
        options = EnqueueOptions(
            workflow_name=WORKFLOW, queue_name=QUEUE, workflow_id=job_id, app_version=WORKFLOW_VERSION
        )
        self._client.enqueue_in_transaction(session, options, job_id)
