"""Consistent copies of the database, made while it is in use."""

import sqlite3
from contextlib import closing
from itertools import count
from pathlib import Path

from robot.errors import FailedError


def free_backup_path(database: Path, label: str) -> Path:
    folder = database.parent / "backups"
    names = (f"{database.stem}-{label}{f'-{n}' if n > 1 else ''}{database.suffix}" for n in count(1))
    return next(folder / name for name in names if not (folder / name).exists())


def back_up(database: Path, target: Path) -> None:
    """The copy appears under its name only once it is whole."""
    partial = target.with_name(f"{target.name}.part")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        partial.unlink(missing_ok=True)
        with closing(sqlite3.connect(database)) as source, closing(sqlite3.connect(partial)) as copy:
            source.backup(copy)
            copy.execute("PRAGMA journal_mode = DELETE")  # one file, to carry away
        partial.replace(target)
    except (OSError, sqlite3.Error) as error:
        if partial.is_file():
            partial.unlink()
        raise FailedError("storage.backup-failed", path=target, cause=str(error)) from error


def is_sound(path: Path) -> bool:
    try:
        with closing(sqlite3.connect(path)) as connection:
            return bool(connection.execute("PRAGMA integrity_check").fetchone() == ("ok",))
    except sqlite3.Error:
        return False
