"""Copy new mail into the database. Nothing is parsed until its bytes are committed."""

from collections.abc import Callable, Iterator
from datetime import datetime
from hashlib import sha256

from sqlalchemy import select
from sqlalchemy.dialects.sqlite import insert
from sqlalchemy.orm import Session

from robot.mail.faults import Fault, ServerError
from robot.mail.imap import BATCH_BYTES, BATCH_MAILS, Fetched, Mailbox, Position, open_mailbox
from robot.mail.limits import MAX_MAIL_BYTES
from robot.service.contest import Contest
from robot.service.setup.accounts import account_for
from robot.store.queries import Marks, set_mark
from robot.store.tables import FolderPosition, StoredMail

_STORE = insert(StoredMail).on_conflict_do_nothing(index_elements=["digest"])


def poll(contest: Contest, stopping: Callable[[], bool]) -> None:
    """A poll is good only if it read every folder to its end."""
    began, settings = contest.clock(), contest.config.imap
    failures = []
    with open_mailbox(account_for(settings, contest.folder)) as mailbox:
        for folder in mailbox.folders(settings.folders, settings.spam):
            try:
                _read_folder(contest, mailbox, folder, stopping)
            except ServerError as error:
                if error.fault not in (Fault.FOLDER, Fault.SERVER):
                    raise
                failures.append(error)  # the connection is still good for the other folders
            if stopping():
                return
    if failures:
        raise failures[0]
    with contest.database.writing() as session:
        set_mark(session, Marks.POLL, began)


def _read_folder(contest: Contest, mailbox: Mailbox, folder: str, stopping: Callable[[], bool]) -> None:
    since, account = contest.rules.start, f"{contest.config.imap.user}@{contest.config.imap.host}"
    with contest.database.reading() as session:
        row = session.get(FolderPosition, folder)
    known = row and row.mailbox == account and row.since <= since
    position = Position(folder, row.uid_validity, row.last_uid) if row and known else None
    for batch in _in_batches(mailbox.new_mail(folder, position, since, MAX_MAIL_BYTES)):
        reached = batch[-1].position if isinstance(batch[-1], Fetched) else batch[-1]
        with contest.database.writing() as session:
            if rows := [
                _row(m.data, m.received, folder, m.truncated) for m in batch if isinstance(m, Fetched)
            ]:
                session.execute(_STORE, rows)
            session.merge(
                FolderPosition(
                    folder=folder,
                    mailbox=account,
                    since=since,
                    uid_validity=reached.uid_validity,
                    last_uid=reached.last_uid,
                )
            )
        if stopping():
            return


def _in_batches(items: Iterator[Fetched | Position]) -> Iterator[list[Fetched | Position]]:
    """A commit for each mail would take longer than fetching it."""
    batch: list[Fetched | Position] = []
    size = 0
    try:
        for item in items:
            batch.append(item)
            size += len(item.data) if isinstance(item, Fetched) else 0
            if len(batch) >= BATCH_MAILS or size >= BATCH_BYTES:
                yield batch
                batch, size = [], 0
    except ServerError:
        if batch:  # what came before the fault is kept, or a mail that never opens would hold it back
            yield batch
        raise
    if batch:
        yield batch


def store_mail(session: Session, data: bytes, received: datetime, folder: str | None) -> StoredMail:
    """A mail that is already stored is returned as it is."""
    row = _row(data, received, folder)
    session.execute(_STORE, row)
    return session.scalars(select(StoredMail).where(StoredMail.digest == row["digest"])).one()


def _row(data: bytes, received: datetime, folder: str | None, truncated: bool = False) -> dict[str, object]:
    digest = sha256(data).hexdigest()
    return {"digest": digest, "received": received, "folder": folder, "truncated": truncated, "data": data}
