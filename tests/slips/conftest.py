import pytest

from robot.demo.servers import ImapServer, SmtpServer
from tests.club import Club
from tests.guards.conftest import owner, provisional, scored, trio
from tests.servers.dovecot import Dovecot, require_dovecot

__all__ = ["owner", "provisional", "scored", "trio"]


@pytest.fixture
def club(request, tmp_path):
    """Against Dovecot where the test is marked `on_dovecot`."""
    if real := getattr(request, "param", None):
        require_dovecot()
    with Dovecot() if real else ImapServer() as imap, SmtpServer() as smtp:
        club = Club(tmp_path, imap, smtp)
        yield club
        club.close()
