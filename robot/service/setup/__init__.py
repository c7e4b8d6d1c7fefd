"""Start an edition, reach its mail servers, and try them."""
