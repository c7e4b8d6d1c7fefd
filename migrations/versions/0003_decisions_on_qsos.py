"""A decision names its QSOs, and who made it."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.add_column("decisions", sa.Column("qsos", sa.LargeBinary(), nullable=True))
    op.add_column("decisions", sa.Column("by", sa.String(), nullable=True))
