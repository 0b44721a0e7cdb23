"""A real PostgreSQL server of the tests' own, on loopback."""

import os
import shutil
import signal
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path
from uuid import uuid4

import psycopg
from servers import eventually, free_port, required, running


class Cluster:
    def __init__(self, programs, folder, user):
        self._programs, self._data, self._port = programs, folder / "data", free_port()
        self._options = {"user": user, "cwd": folder, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        made = [programs / "initdb", "--no-sync", "--auth=trust", "--username=srgm", "--encoding=UTF8", "--no-locale"]
        subprocess.run([*made, self._data], check=True, **self._options)

    def start(self):
        # Without fsync, what is committed still outlives the server's processes, which is all that these tests end.
        settings = ["-h", "127.0.0.1", "-p", str(self._port), "-k", "", "-F"]
        self._process = subprocess.Popen([self._programs / "postgres", "-D", self._data, *settings], **self._options)
        eventually(self._answers)

    def crash(self):
        """Stop with no checkpoint, so that the next start has to recover."""
        self._process.send_signal(signal.SIGQUIT)
        self._process.wait()

    def new_database(self, encoding="UTF8"):
        name = f"library_{uuid4().hex}"
        with psycopg.connect(self._address("postgres"), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name} ENCODING {encoding} TEMPLATE template0")
        return self._address(name)

    @contextmanager
    def pooled(self, address):
        """The address of a database by way of PgBouncer, which gives each transaction the next of two sessions."""
        program, port, settings = required("pgbouncer", "/usr/sbin"), free_port(), self._data.with_name("pooler.ini")
        settings.write_text(
            f"[databases]\n* = host=127.0.0.1 port={self._port} user=srgm\n[pgbouncer]\nlisten_addr = 127.0.0.1\n"
            f"listen_port = {port}\nunix_socket_dir =\nauth_type = any\npool_mode = transaction\n"
            "default_pool_size = 2\nserver_round_robin = 1\n"
        )
        through = address.replace(f":{self._port}/", f":{port}/")
        with running([program, settings], **self._options):
            eventually(lambda: self._answers(through))
            yield through

    def _address(self, name):
        return f"postgresql://srgm@127.0.0.1:{self._port}/{name}"

    def _answers(self, address=None):
        try:
            psycopg.connect(address or self._address("postgres")).close()
        except psycopg.OperationalError:
            return False
        return True


@contextmanager
def cluster():
    programs = Path(required("initdb", *sorted(Path("/usr/lib/postgresql").glob("*/bin")))).resolve().parent
    # It refuses to run as root, and pytest's folders are closed to other users.
    user = "postgres" if hasattr(os, "geteuid") and os.geteuid() == 0 else None
    with tempfile.TemporaryDirectory() as folder:
        if user:
            shutil.chown(folder, user)
        server = Cluster(programs, Path(folder), user)
        server.start()
        try:
            yield server
        finally:
            server.crash()
