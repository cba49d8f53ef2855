"""Solves as durable jobs: DBOS holds the queue, and each job runs in a supervised child process."""
