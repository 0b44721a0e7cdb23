"""The library's tables as they are today. A change here needs a migration."""

import sqlalchemy as sa

# The newest migration.
REVISION = "2"

metadata = sa.MetaData()

analyses = sa.Table(
    "srgm_analyses",
    metadata,
    sa.Column("id", sa.String(16), primary_key=True),
    sa.Column("name", sa.Text, nullable=False),
    sa.Column("folded_name", sa.Text, nullable=False),
    sa.Column("latest", sa.Integer, nullable=False),
    sa.Column("size", sa.BigInteger, nullable=False),
    sa.Column("archived", sa.Boolean, nullable=False),
    sa.UniqueConstraint("folded_name", name="srgm_analyses_name"),
)

versions = sa.Table(
    "srgm_versions",
    metadata,
    sa.Column("analysis_id", sa.String(16), sa.ForeignKey(analyses.c.id, name="srgm_versions_of"), primary_key=True),
    sa.Column("number", sa.Integer, primary_key=True, autoincrement=False),
    sa.Column("based_on", sa.Integer),
    sa.Column("author", sa.Text, nullable=False),
    sa.Column("saved_at", sa.DateTime(timezone=True), nullable=False),
    sa.Column("key", sa.String(64), nullable=False),
    sa.Column("summary", sa.JSON, nullable=False),
    sa.Column("content", sa.LargeBinary, nullable=False),
    # A version that was thinned keeps its row, and its content is empty.
    sa.Column("thinned_at", sa.DateTime(timezone=True)),
    sa.UniqueConstraint("key", name="srgm_versions_key"),
    sa.Index("srgm_versions_by_author", "author", "saved_at"),
)

# What analyses were called before they were renamed, so that a nightly job still finds them.
former_names = sa.Table(
    "srgm_former_names",
    metadata,
    sa.Column("folded_name", sa.Text, primary_key=True),
    sa.Column("analysis_id", sa.String(16), sa.ForeignKey(analyses.c.id, name="srgm_former_names_of"), nullable=False),
)
