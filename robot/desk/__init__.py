"""The organizer's and the jury's web pages: a request in, one call, a page out."""
