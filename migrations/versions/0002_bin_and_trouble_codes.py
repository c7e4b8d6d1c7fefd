"""Mail that was found only in the bin, and troubles that can be worded in any language."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.add_column("mails", sa.Column("binned", sa.Boolean(), nullable=False, server_default="0"))
    op.add_column("troubles", sa.Column("code", sa.String(), nullable=True))
    op.add_column("troubles", sa.Column("facts", sa.String(), nullable=True))
