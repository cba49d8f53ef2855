"""Networks, jobs and keys, kept in SQLite or PostgreSQL."""
