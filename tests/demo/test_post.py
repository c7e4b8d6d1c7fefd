from email import message_from_bytes, policy

from robot.demo.post import post_logs
from robot.demo.simulator import simulate
from robot.rules.language import Language
from robot.rules.loader import load_rules


def test_the_curious_stranger_writes_in_the_contests_language():
    rules = load_rules("aram-2014")
    posted = post_logs(simulate(rules, 5).entrants, rules, language=Language.ES)
    mails = [message_from_bytes(each.data, policy=policy.default) for each in posted]
    asked = [mail["Subject"] for mail in mails if mail["From"] == "curious@example.org"]
    assert asked == ["¿Cuándo salen los resultados?"]
