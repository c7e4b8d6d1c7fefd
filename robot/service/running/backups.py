"""Back up and restore a contest's database."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from robot.errors import BadInputError, NotFoundError
from robot.mail.contents import Part
from robot.service.contest import DATABASE, Contest, Setup
from robot.service.running.scheduler import sole_robot
from robot.store.backup import back_up, free_backup_path, is_sound
from robot.store.upgrade import revision_of


def make_backup(contest: Contest, target: Path | None = None) -> Path:
    path = contest.database.path
    named = free_backup_path(path, f"{contest.clock():%Y%m%d-%H%M%S}")
    target = named if target is None else target / named.name if target.is_dir() else target
    if target.exists():
        raise BadInputError("storage.exists", path=target)
    if target != named and not target.parent.is_dir():
        raise NotFoundError("storage.no-folder", path=target.parent)
    back_up(path, target)
    return target


def backup_to_carry(contest: Contest) -> Part:
    """For a front end to hand over. None is left in the folder."""
    with TemporaryDirectory() as scratch:
        made = make_backup(contest, Path(scratch))
        return Part(made.name, made.read_bytes())


def restore_backup(setup: Setup, backup: Path, force: bool = False) -> Path | None:
    """Returns where the database that it replaces was put."""
    database = setup.folder / DATABASE
    if not backup.is_file() or not is_sound(backup) or revision_of(backup) is None:
        raise BadInputError("storage.not-a-backup", path=backup)
    if not force and (first := _first_arrival(backup)) and first < f"{setup.rules.start:%Y-%m-%d}":
        raise BadInputError("storage.other-edition", path=backup, day=first[:10])
    with sole_robot(setup.folder):
        incoming = database.with_suffix(".restoring")
        back_up(backup, incoming)
        kept = free_backup_path(database, "before-restore") if database.exists() else None
        for suffix in ("", "-wal", "-shm"):  # it may be damaged, so it is moved as it is
            if (part := Path(f"{database}{suffix}")).exists():
                if kept:
                    kept.parent.mkdir(exist_ok=True)
                    shutil.move(part, f"{kept}{suffix}")
                else:
                    part.unlink()
        incoming.replace(database)
    return kept


def _first_arrival(backup: Path) -> str | None:
    with closing(sqlite3.connect(backup)) as connection:
        first: str | None = connection.execute(
            "SELECT min(received) FROM mails WHERE folder NOT NULL"
        ).fetchone()[0]
    return first
