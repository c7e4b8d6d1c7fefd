import logging
import traceback
from base64 import b64encode
from dataclasses import replace

import pytest

from robot.demo.servers import Delivery, SmtpServer
from robot.mail.account import Security
from robot.mail.faults import Fault, ServerError
from robot.mail.smtp import Refused, open_sender
from tests.servers.proxy import Proxy
from tests.servers.smtp import SecureSmtpServer

FROM, TO = "logs@example.org", "ct1zza@example.org"
DATA = b"Subject: Receipt\r\n\r\n.\r\n..73\r\n"


@pytest.fixture
def server():
    with SmtpServer() as server:
        yield server


@pytest.fixture
def proxy(server):
    with Proxy(server.port) as proxy:
        yield proxy


@pytest.fixture(params=[Security.TLS, Security.STARTTLS])
def secure(request, tmp_path):
    with SecureSmtpServer(tmp_path, request.param, password="côrrect-horse") as server:
        yield server


def send(account):
    with open_sender(account) as sender:
        sender.send(FROM, TO, DATA)


def failure(account):
    with pytest.raises(ServerError) as caught:
        send(account)
    return caught.value


def test_many_mails_share_one_connection(server, proxy):
    with open_sender(proxy.account(server.account)) as sender:
        for _ in range(20):
            sender.send(FROM, TO, DATA)
    assert server.received == [Delivery(FROM, (TO,), DATA)] * 20
    assert proxy.connections == 1


@pytest.mark.parametrize(("oauth", "mechanism"), [(False, "PLAIN"), (True, "XOAUTH2")])
def test_login(secure, oauth, mechanism):
    send(replace(secure.account, oauth=oauth))
    assert (secure.logins, len(secure.received)) == ([mechanism], 1)


@pytest.mark.parametrize("oauth", [False, True])
def test_a_wrong_secret_is_tried_once_and_never_shown(secure, oauth, caplog):
    caplog.set_level(logging.DEBUG)
    error = failure(replace(secure.account, oauth=oauth, secret=lambda: "wrong-" + "battery-staple"))
    assert (error.fault, len(secure.logins)) == (Fault.LOGIN, 1)
    assert "535" in error.detail
    assert "***" in error.detail
    shown = "".join(traceback.format_exception(error)) + caplog.text
    assert "wrong-battery" not in shown
    assert not any(b64encode(b"wrong-battery"[n : n + 9]).decode() in shown for n in range(3))


def test_no_login_where_one_is_needed(secure):
    assert failure(replace(secure.account, user=None)).fault == Fault.SENDER


@pytest.mark.parametrize("change", [{"ca_file": None}, {"host": "localhost"}])
def test_an_untrusted_or_misnamed_certificate(secure, change):
    assert failure(replace(secure.account, **change)).fault == Fault.CERTIFICATE
    assert secure.logins == []


@pytest.mark.parametrize("security", [Security.TLS, Security.STARTTLS])
def test_no_password_goes_to_a_server_without_tls(server, proxy, security):
    proxy.hang(on=b"AUTH")
    account = proxy.account(server.account, security=security, user=FROM, secret=lambda: "x", timeout=5)
    assert failure(account).fault == Fault.TLS


@pytest.mark.parametrize("oauth", [False, True])
def test_a_server_that_offers_no_login(server, oauth):
    assert failure(replace(server.account, user=FROM, oauth=oauth)).fault == Fault.LOGIN


@pytest.mark.parametrize(
    ("step", "reply", "permanent"),
    [
        ("RCPT", "550 5.1.1 No such user", True),
        ("RCPT", "550 5.1.1 User unknown in relay recipient table", True),
        ("RCPT", "550 <relay@example.org> is unknown", True),
        ("RCPT", "552 5.2.2 Mailbox over quota", True),
        ("RCPT", "450 4.2.1 This user is past a receiving rate limit", False),
        ("RCPT", "451 4.7.1 Greylisted", False),
        ("DATA", "552 5.3.4 Too big", True),
        ("DATA", "554 5.7.1 Looks like spam", True),
        ("DATA", "451 4.3.0 Try later", False),
    ],
)
def test_a_refused_mail_blocks_no_other(server, proxy, step, reply, permanent):
    server.refuse = lambda *asked: reply if asked == (step, "relay@example.org") else None
    with open_sender(proxy.account(server.account)) as sender:
        with pytest.raises(Refused) as caught:
            sender.send(FROM, "relay@example.org", DATA)
        sender.send(FROM, TO, DATA)
    assert (caught.value.permanent, caught.value.detail) == (permanent, reply)
    assert (server.received, proxy.connections) == ([Delivery(FROM, (TO,), DATA)], 1)


@pytest.mark.parametrize("recipient", ["", "joão@example.org", "a@example.org>\r\nRCPT TO:<b@example.org"])
def test_an_unsendable_address_is_refused_for_good(server, recipient):
    with open_sender(server.account) as sender, pytest.raises(Refused) as caught:
        sender.send(FROM, recipient, DATA)
    assert caught.value.permanent


@pytest.mark.parametrize(
    ("step", "reply", "fault"),
    [
        ("MAIL", "550 5.4.5 Daily user sending quota exceeded", Fault.QUOTA),
        ("DATA", "550-5.4.5 Daily user sending limit exceeded.\r\n550 5.4.5 gsmtp", Fault.QUOTA),
        ("DATA", "554 5.2.0 STOREDRV.Submission.Exception:SubmissionQuotaExceededException", Fault.QUOTA),
        ("DATA", "554 5.2.0 STOREDRV.Submission.Exception:OutboundSpamException", Fault.QUOTA),
        ("RCPT", "450 4.7.1 Too much mail from you", Fault.QUOTA),
        ("DATA", "554 5.2.0 STOREDRV.Submission.Exception:SendAsDeniedException", Fault.SENDER),
        ("MAIL", "553 5.7.1 Not yours", Fault.SENDER),
        ("RCPT", "553 5.7.1 Sender address rejected: not owned by user", Fault.SENDER),
        ("RCPT", "554 5.7.1 Relay access denied", Fault.SENDER),
        ("RCPT", "530 5.7.0 Log in", Fault.SENDER),
        ("MAIL", "530 5.7.0 Must issue a STARTTLS command first", Fault.TLS),
        ("RCPT", "535 5.7.8 Token expired", Fault.LOGIN),
        ("RCPT", "421 4.3.2 Shutting down", Fault.SERVER),
        ("MAIL", "451 4.3.0 Try later", Fault.SERVER),
        ("DATA", "nonsense", Fault.SERVER),
    ],
)
def test_a_fault_of_the_server_or_account_is_no_refusal(server, step, reply, fault):
    server.refuse = lambda asked, _address: reply if asked == step else None
    assert failure(server.account).fault == fault


@pytest.mark.parametrize("reply", ["421 4.7.0 Bye", "452 4.5.3 Too many messages in this session"])
def test_a_limit_of_mails_on_one_connection(server, proxy, reply):
    server.refuse = lambda *_: reply if len(server.received) == 3 * proxy.connections else None
    with open_sender(proxy.account(server.account)) as sender:
        for _ in range(10):
            sender.send(FROM, TO, DATA)
    assert (len(server.received), proxy.connections) == (10, 4)


def test_a_lasting_fault_gets_one_more_connection_only(server, proxy):
    with open_sender(proxy.account(server.account)) as sender:
        sender.send(FROM, TO, DATA)
        server.refuse = lambda *_: "421 4.3.2 Shutting down"
        with pytest.raises(ServerError):
            sender.send(FROM, TO, DATA)
    assert proxy.connections == 2


def test_a_mail_that_may_have_gone_is_not_repeated(server, proxy):
    with open_sender(proxy.account(server.account)) as sender:
        sender.send(FROM, TO, DATA)
        server.forward = lambda _delivery: proxy.drop(after=0)
        with pytest.raises(ServerError) as caught:
            sender.send(FROM, TO, DATA)
    assert (caught.value.fault, len(server.received), proxy.connections) == (Fault.DROPPED, 2, 1)


@pytest.mark.parametrize("on", [None, b"EHLO", b"RCPT", b"Subject"])
@pytest.mark.parametrize(("trouble", "fault"), [("hang", Fault.TIMEOUT), ("drop", Fault.DROPPED)])
def test_network_trouble(server, proxy, trouble, fault, on, monkeypatch):
    monkeypatch.setattr("robot.mail.smtp._DATA_SECONDS", 0.2 if trouble == "hang" else 10)
    getattr(proxy, trouble)(on=on)
    assert failure(proxy.account(server.account, timeout=0.2 if trouble == "hang" else 10)).fault == fault


def test_a_server_that_is_down(server, proxy):
    proxy.refuse()
    assert failure(proxy.account(server.account)).fault == Fault.UNREACHABLE


def test_closing_never_raises(server, proxy):
    proxy.drop(on=b"QUIT")
    send(proxy.account(server.account))
    assert len(server.received) == 1
