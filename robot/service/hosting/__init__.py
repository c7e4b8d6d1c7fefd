"""Get the site online: over FTPS, or as a zip to upload by hand."""
