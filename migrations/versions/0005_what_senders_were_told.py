"""What each sender was last told, so that a log's status can be derived afresh and a change be told once."""

import re

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"

# How release 1.0.0 worded a receipt's subject, in each of its languages.
_RECEIPT = re.compile(r"(?:Receipt|Recibo) (\d+-\d+): ")
_OUTCOMES = {
    "accepted": ("accepted", "with warnings", "aceite", "aceito", "com avisos"),
    "superseded": ("already replaced", "já substituído"),
    "late": (" late", " prazo"),
    "held": (" held", " retido"),
}


def upgrade() -> None:
    op.add_column("mails", sa.Column("answered", sa.DateTime(), nullable=True))
    op.add_column("submissions", sa.Column("by_hand", sa.Boolean(), nullable=False, server_default="0"))
    for name in ("former_station", "told", "ground", "ground_basis"):
        op.add_column("submissions", sa.Column(name, sa.String(), nullable=True))
    op.create_index(op.f("ix_submissions_former_station"), "submissions", ["former_station"], unique=False)

    op.execute(
        "UPDATE submissions SET by_hand = 1 WHERE mail_id IN (SELECT id FROM mails WHERE folder IS NULL)"
    )
    connection = op.get_bind()
    for (subject,) in connection.execute(sa.text("SELECT subject FROM outbox ORDER BY id")).all():
        told = next((status for status, endings in _OUTCOMES.items() if subject.endswith(endings)), None)
        if told and (receipt := _RECEIPT.match(subject)):
            update = sa.text("UPDATE submissions SET told = :told WHERE receipt = :receipt")
            connection.execute(update, {"told": told, "receipt": receipt[1]})
    op.execute("UPDATE submissions SET told = 'rejected ' || refusal WHERE refusal IS NOT NULL")
    # Results that were final before now have been announced as far as they will be.
    op.execute(
        "INSERT INTO marks SELECT 'diplomas', time, (SELECT coalesce(max(number), 0) FROM revisions) "
        "FROM marks WHERE name = 'final'"
    )
