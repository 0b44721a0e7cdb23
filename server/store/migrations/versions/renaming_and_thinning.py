"""The former names of analyses, and versions that were thinned. No stored row is rewritten, so it is quick."""

import sqlalchemy as sa
from alembic import op

revision = "2"
down_revision = "1"


def upgrade() -> None:
    op.add_column("srgm_versions", sa.Column("thinned_at", sa.DateTime(timezone=True)))
    op.create_table(
        "srgm_former_names",
        sa.Column("folded_name", sa.Text, primary_key=True),
        sa.Column("analysis_id", sa.String(16), nullable=False),
        sa.ForeignKeyConstraint(["analysis_id"], ["srgm_analyses.id"], name="srgm_former_names_of"),
    )
