"""The project file: scenarios, plans and runs in one SQLite database."""
