"""Alembic runs this file, within the transaction that `Database` has begun."""

from alembic import context

context.configure(connection=context.config.attributes["connection"], version_table="srgm_schema")
context.run_migrations()
