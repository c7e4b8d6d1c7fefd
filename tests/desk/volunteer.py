"""A person at the desk in Chromium, who goes only by what the pages say."""

import os
import re
from pathlib import Path

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

PHONE, DESKTOP = 375, 1280
_FOREIGN = re.compile(r"\b(?:the|and|with|your|is|not|None|True|False)\b|contest-robot [a-z]|\s--\w|\{\{|`")
_OVERFLOWING = """[document.documentElement, ...document.querySelectorAll(".card")]
    .filter(element => element.scrollWidth > element.clientWidth).map(element => element.className)"""


class Volunteer:
    """Each kind of page that they come to is audited once. DESK_PICTURES names a folder for screenshots."""

    def __init__(self, browser, width, audited):
        self.page = browser.new_context(locale="pt-PT", viewport={"width": width, "height": 740}).new_page()
        self.page.set_default_timeout(60_000)
        self._width, self._audited = width, audited
        self.requested = []
        self.page.on("request", lambda request: self.requested.append(request.url))

    def open(self, url):
        self.page.goto(url)
        self._arrive()

    def audit(self, url):
        """Even if a page with the same title was audited before."""
        self.page.goto(url)
        self._check_language()
        self._audit(re.sub(r"\W+", "-", url.partition("/desk/")[2])[:40])

    def click(self, name):
        """The link or button with that text."""
        roles = (self.page.get_by_role(role, name=name, exact=True) for role in ("button", "link"))
        with self.page.expect_navigation():
            next(roles).or_(next(roles)).first.click()
        self._arrive()

    def follow(self, pattern):
        self.click(re.compile(pattern))

    def fill(self, answers):
        for label, text in answers.items():
            self.field(label).fill(text)

    def field(self, label):
        return self.page.get_by_label(label, exact=True)

    def sees(self, *texts):
        for text in texts:
            expect(self.page.locator("body")).to_contain_text(text, timeout=1000)

    def _arrive(self):
        self.page.wait_for_url(lambda url: "/desk/work/" not in url)
        if "/desk/" not in self.page.url or "/preview/" in self.page.url:
            return
        self._check_language()
        alerts = min(1, self.page.locator("[role=alert], .faulty").count())
        kind = (
            re.sub(r"\W+", "-", re.sub(r"\S*\d\S*", "", self.page.title().split(" · ")[0]))
            + "-error" * alerts
        )
        if kind not in self._audited:
            self._audited.add(kind)
            self._audit(kind)

    def _check_language(self):
        lines = self.page.locator("body").inner_text().splitlines()
        assert not list(filter(_FOREIGN.search, lines)), self.page.url

    def _audit(self, kind):
        found = Axe().run(self.page).response["violations"]
        serious = [(v["id"], v["nodes"][0]["html"]) for v in found if v["impact"] in ("serious", "critical")]
        assert serious == [], self.page.url
        for width in (PHONE + DESKTOP - self._width, self._width):
            self.page.set_viewport_size({"width": width, "height": 740})
            assert self.page.evaluate(_OVERFLOWING) == [], (self.page.url, width)
            if folder := os.environ.get("DESK_PICTURES"):
                name = f"{width}-{len(self._audited):02d}-{kind}.png"
                self.page.screenshot(path=Path(folder) / name, full_page=True)
