"""The reports of a stored model: its training, an estimate, and a book of designs."""
