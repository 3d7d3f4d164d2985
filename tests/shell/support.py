"""What the tests of the program have in common. MAUDLIN names the binary."""

import os
import subprocess
import tempfile
import unittest
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BINARY = str(Path(os.environ.get("MAUDLIN", ROOT / "build/maudlin")).resolve())
PATIENCE = 120  # seconds; reached only when something hangs

SPIN = "mod SPIN is pr NAT . op spin : Nat -> Nat . var N : Nat .\n" \
       "  eq spin(N) = spin(s N rem 2) . endm\n"


@dataclass
class Run:
    status: int
    output: str
    errors: str

    @property
    def results(self) -> list[str]:
        lines = self.output.splitlines()
        return [line.split(": ", 1)[1] for line in lines if line.startswith("result ")]


class ProgramTest(unittest.TestCase):
    """Each test gets an empty folder, which is also its home."""

    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name).resolve()
        self.environment = {**os.environ, "HOME": str(self.folder), "TERM": "xterm"}
        for name in ("MAUDE_LIB", "NO_COLOR", "MAUDLIN_HISTORY"):
            self.environment.pop(name, None)

    def write(self, name: str, contents: str | bytes) -> str:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return name

    def maudlin(self, *arguments: str, typed: str | bytes = "") -> Run:
        done = subprocess.run(
            [BINARY, *arguments], input=typed.encode() if isinstance(typed, str) else typed,
            capture_output=True, cwd=self.folder, env=self.environment, timeout=PATIENCE)
        return Run(done.returncode, done.stdout.decode(), done.stderr.decode())

    def start(self, *arguments: str) -> "subprocess.Popen[bytes]":
        """A running program with pipes to talk to it."""
        child = subprocess.Popen(
            [BINARY, *arguments], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT, bufsize=0, cwd=self.folder, env=self.environment)
        self.addCleanup(child.communicate)
        self.addCleanup(child.kill)
        return child


def exchange(child: "subprocess.Popen[bytes]", typed: str, awaited: str) -> str:
    """Sends text, and returns the first line that then holds `awaited`."""
    assert child.stdin is not None and child.stdout is not None
    child.stdin.write(typed.encode())
    for line in iter(child.stdout.readline, b""):
        if awaited in line.decode():
            return line.decode()
    raise AssertionError(f"the program ended without printing {awaited!r}")
