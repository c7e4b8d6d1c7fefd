"""From the mailbox to the logs on file, and their receipts."""
