"""The site's files as they go online, and as a zip."""

import io
import zipfile
from pathlib import Path

from filelock import FileLock

from robot.errors import NotNowError
from robot.service.contest import Setup

FRONT_PAGE = "index.html"


def public_files(site: Path) -> dict[str, Path]:
    """By their names on the web, the organizer's own too. A page comes after the files that it shows."""
    root = site.resolve()
    files = {
        path.relative_to(root).as_posix(): path
        for path in root.rglob("*")
        # A link could lead out of the site, to the configuration or the mail.
        if path.is_file() and path.resolve().is_relative_to(root) and not path.name.startswith(".robot-")
    }
    order = sorted(
        files, key=lambda name: (name.endswith(".html"), -name.count("/"), name == FRONT_PAGE, name)
    )
    return {name: files[name] for name in order if name.isprintable()}


def site_zip(setup: Setup) -> bytes:
    """The site as it is public now. It waits for a build that is under way."""
    packed = io.BytesIO()
    with FileLock(setup.folder / "site.lock"):
        if not (setup.site / FRONT_PAGE).is_file():
            raise NotNowError("hosting.no-site")
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
            for name, path in public_files(setup.site).items():
                archive.write(path, name)
    return packed.getvalue()
