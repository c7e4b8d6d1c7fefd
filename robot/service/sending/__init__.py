"""The outbox, its delivery and the digest."""
