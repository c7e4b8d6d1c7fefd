"""Mail that the organizer found to need no answer."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.add_column("mails", sa.Column("settled", sa.Boolean(), nullable=False, server_default="0"))
