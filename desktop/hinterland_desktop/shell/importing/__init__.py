"""Importing: one page that shows what was understood of the files, and what the import would do."""
