from tests.club import mail, utc


def test_a_log_sent_as_a_pdf_is_typed_in_with_its_sender_and_its_time(organizer, club):
    club.receive(mail("ct1zzq@example.org", "My log", [("log.pdf", b"%PDF-1.4")]), utc("2014-07-21 10:15"))
    club.tick()
    grid = organizer.get(organizer.get("/desk/logs/2014-0007").link("/paper")).form("/desk/logs/paper")
    assert (grid["email"], grid["received"]) == ("ct1zzq@example.org", "21/07/2014 11:15:00")
