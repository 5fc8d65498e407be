"""The steps that bring a project file to the current format. The format version is their number.

A released step is never changed or renamed. The SQL tables that hold a planner's data need no step
when a table or an optional column is added: `rows.py` makes them from the declarations.
"""

from sqlite_utils import Database, Migrations

APPLICATION_ID = int.from_bytes(b"HNTL")

migrations = Migrations("hinterland")


@migrations()
def format_1(db: Database) -> None:
    db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    db.executescript(
        """
        CREATE TABLE project_datasets (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            revision INTEGER NOT NULL
        ) STRICT;
        CREATE TABLE project_tables (
            dataset INTEGER NOT NULL REFERENCES project_datasets ON DELETE CASCADE,
            name TEXT NOT NULL,
            own_columns TEXT NOT NULL,
            PRIMARY KEY (dataset, name)
        ) STRICT;
        CREATE TABLE project_scenarios (
            id INTEGER PRIMARY KEY REFERENCES project_datasets ON DELETE CASCADE,
            name TEXT NOT NULL UNIQUE
        ) STRICT;
        CREATE TABLE project_runs (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            scenario INTEGER NOT NULL REFERENCES project_scenarios ON DELETE CASCADE,
            planner TEXT NOT NULL,
            method TEXT NOT NULL,
            parameters TEXT NOT NULL,
            seed INTEGER NOT NULL,
            time_limit REAL NOT NULL,
            fingerprint TEXT NOT NULL,
            result TEXT NOT NULL,
            finished TEXT NOT NULL
        ) STRICT;
        CREATE TABLE project_plans (
            id INTEGER PRIMARY KEY REFERENCES project_datasets ON DELETE CASCADE,
            scenario INTEGER NOT NULL REFERENCES project_scenarios,
            planner TEXT NOT NULL,
            name TEXT NOT NULL,
            fingerprint TEXT NOT NULL,
            run INTEGER REFERENCES project_runs,
            UNIQUE (scenario, name)
        ) STRICT;
        CREATE TABLE project_notes (
            name TEXT PRIMARY KEY,
            value TEXT NOT NULL
        ) STRICT;
        """
    )
