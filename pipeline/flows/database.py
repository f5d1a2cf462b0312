"""Creates Prefect's SQLite database from its models.

Replaying Prefect's migrations gives the same tables but takes about thirty times as long. None
is ever needed later, because each version of Prefect gets a database of its own.
"""

import sqlite3
import sys
from contextlib import closing
from pathlib import Path

from prefect.server.database.orm_models import Base
from sqlalchemy.dialects import sqlite
from sqlalchemy.schema import CreateIndex, CreateTable

_PATIENCE_SECONDS = 120


def prepare_database(path: Path) -> None:
    """Safe when two runs start at once, and when one is killed halfway."""
    # An exclusive transaction on an empty database is a lock that dies with its holder.
    with closing(sqlite3.connect(path.with_suffix(".lock"), timeout=_PATIENCE_SECONDS)) as lock:
        lock.execute("BEGIN EXCLUSIVE")
        if _is_damaged(path):
            print(f"warning: {path} was damaged, so Prefect's history is reset.", file=sys.stderr)
            for ending in ("", "-wal", "-shm"):
                Path(f"{path}{ending}").unlink(missing_ok=True)
        with closing(sqlite3.connect(path, timeout=_PATIENCE_SECONDS)) as database:
            database.execute("PRAGMA journal_mode = WAL")
            if database.execute("SELECT 1 FROM sqlite_master").fetchone() is None:
                database.executescript(f"BEGIN; {_schema()}; COMMIT;")


def _is_damaged(path: Path) -> bool:
    with closing(sqlite3.connect(path, timeout=_PATIENCE_SECONDS)) as database:
        try:
            return bool(database.execute("PRAGMA quick_check(1)").fetchone() != ("ok",))
        except sqlite3.OperationalError:  # locked, or the disk is full: the file may be sound
            raise
        except sqlite3.DatabaseError:
            return True


def _schema() -> str:
    statements: list[CreateTable | CreateIndex] = []
    for table in Base.metadata.tables.values():
        statements.append(CreateTable(table))
        statements += [CreateIndex(index, if_not_exists=True) for index in table.indexes]
    return ";".join(str(statement.compile(dialect=sqlite.dialect())) for statement in statements)
