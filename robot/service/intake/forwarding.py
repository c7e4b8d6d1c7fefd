"""A mail that the organizer forwards is its first sender's."""

import re
from collections.abc import Sequence
from dataclasses import replace

from robot.judging.subject import read_subject
from robot.logs.model import Log
from robot.mail.addresses import is_address
from robot.mail.incoming import Mail
from robot.service.contest import Contest
from robot.service.intake.ownership import is_forged
from robot.service.intake.search import Found

_FROM_LINE = re.compile(
    r"^[> ]*\*?(?:From|De|Remetente) ?:(.{0,300}(?:\n[> ]*<?[^\s:]{1,254}@.*)?)", re.M | re.I
)
_ADDRESS = re.compile(r"[\w.+'-]{1,64}@[\w-]{1,63}(?:\.[\w-]{1,63}){1,8}")


def as_first_sent(contest: Contest, mail: Mail, found: Sequence[Found]) -> Mail:
    """With no sender where none can be made out: the organizer must not come to own the call."""
    organizers = {address.lower() for address in contest.config.organizer.emails}
    forwards = read_subject(mail.subject).forward or mail.forwarded_senders
    if mail.sender not in organizers or not forwards or is_forged(contest, mail):
        return mail
    inline = [line for body in mail.bodies for line in _FROM_LINE.findall(body)]
    if senders := _addresses([*mail.forwarded_senders, *inline]):
        others = (each for each in senders if each not in organizers)
        return replace(mail, sender=next(others, mail.sender))  # an organizer may take part too
    logs = [each.content for each in found if isinstance(each.content, Log)]
    stated = _addresses([log.header.email or "" for log in logs])
    return replace(mail, sender=stated[0] if stated else None) if logs else mail


def _addresses(texts: Sequence[str]) -> list[str]:
    found = (_ADDRESS.findall(text) for text in texts)
    return [each[-1].lower() for each in found if each and is_address(each[-1])]
