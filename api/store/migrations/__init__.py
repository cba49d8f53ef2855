"""Alembic's scripts, applied by `Database.migrate`."""
