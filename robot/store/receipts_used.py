"""The highest receipt number that may have been given out. It is kept beside the database, to outlive it."""

from pathlib import Path

_NAME = "receipts-used"


def receipts_used(folder: Path) -> int:
    try:
        noted = (folder / _NAME).read_text("ascii", "replace").strip()
    except OSError:
        return 0
    return int(noted) if noted.isdecimal() else 0


def note_receipts_used(folder: Path, last: int) -> None:
    """The number never goes down, and a write that fails leaves the old one."""
    if last > receipts_used(folder):
        draft = folder / f".{_NAME}"
        draft.write_text(f"{last}\n", "ascii")
        draft.replace(folder / _NAME)
