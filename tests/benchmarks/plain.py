"""The yardstick of the rush: fetch each mail, commit it to SQLite, and send a fixed reply.

It uses the robot's own mail libraries as they come. Run it in a contest's folder.
"""

import asyncio
import sqlite3
import ssl
import tomllib
from email.message import EmailMessage
from pathlib import Path

import aiosmtplib
from imapclient import IMAPClient


async def reply(settings, count):
    context = ssl.create_default_context(cafile=settings["ca_file"])
    async with aiosmtplib.SMTP(
        hostname=settings["host"],
        port=settings["port"],
        use_tls=True,
        tls_context=context,
        local_hostname="localhost",
    ) as smtp:
        await smtp.login(settings["user"], settings["password"])
        for _ in range(count):
            message = EmailMessage()
            message["From"], message["To"], message["Subject"] = (
                "logs@example.org",
                "op@example.org",
                "Received",
            )
            message.set_content("Thank you.")
            await smtp.send_message(message)


def main():
    config = tomllib.loads(Path("config.toml").read_text(encoding="utf-8"))
    settings, database = config["imap"], sqlite3.connect("plain.sqlite")
    database.execute("CREATE TABLE mails (data BLOB)")
    context = ssl.create_default_context(cafile=settings["ca_file"])
    with IMAPClient(settings["host"], settings["port"], ssl_context=context) as imap:
        imap.login(settings["user"], settings["password"])
        imap.select_folder("INBOX", readonly=True)
        mails = imap.fetch(imap.search(), ["BODY.PEEK[]"])
    for items in mails.values():
        database.execute("INSERT INTO mails VALUES (?)", [items[b"BODY[]"]])
        database.commit()
    asyncio.run(reply(config["smtp"], len(mails)))


if __name__ == "__main__":
    main()
