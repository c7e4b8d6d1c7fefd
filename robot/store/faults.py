"""SQLite's failures, each known by a word of its message."""

from pathlib import Path

from robot.errors import CodedError, RobotError

_CODES = {"full": "full", "locked": "locked", "malformed": "damaged", "not a database": "damaged"}


class StorageError(RobotError):
    """The database cannot be used for now. No one mail is at fault."""


class SqliteError(CodedError, StorageError):
    pass


def storage_error(path: Path, error: BaseException) -> StorageError:
    code = next((code for sign, code in _CODES.items() if sign in str(error)), "unusable")
    return SqliteError(f"storage.{code}", path=path, cause=str(error))
