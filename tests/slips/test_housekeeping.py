"""The organizer tidies the mailbox, or the contest's folder."""

from tests.guards.steps import run


def test_a_deleted_database_gives_no_receipt_number_twice(club, trio):
    club.set_up().receive_log(trio[0])
    club.receive_log(trio[1])
    run(club)
    club.close()
    for file in club.folder.glob("contest.sqlite*"):
        file.unlink()
    club.restart()
    run(club)
    assert [filing.submission.receipt for filing in club.filings] == ["2014-0003", "2014-0004"]
