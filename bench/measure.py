"""Runs one program, and notes its output, its wall time and its peak memory."""

import os
import re
import resource
import signal
import subprocess
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path

MAUDE_FLAGS = ["-no-banner", "-no-advise", "-no-wrap", "-no-ansi-color", "-batch"]
ANSWER = re.compile(r"^(?:result .*|Solution \d+|\S+ --> .*|No (?:more )?solution|states: \d+)",
                    re.MULTILINE)


@dataclass
class Run:
    output: str
    status: int  # negative after a signal, which includes running out of time
    seconds: float
    megabytes: float

    def answers(self) -> list[str]:
        """Results, solutions and state counts. Any counterexample is as good as another."""
        return [re.sub(r"(?<=counterexample)\(.*|\s", "", line)
                for line in ANSWER.findall(self.output)]


def lift_stack_limit() -> None:
    hard = resource.getrlimit(resource.RLIMIT_STACK)[1]
    resource.setrlimit(resource.RLIMIT_STACK, (hard, hard))


def run(command: list[str], folder: Path, timeout: float, big_stack: bool = False) -> Run:
    """Each run has an empty cache folder, so none profits from the one before."""
    with tempfile.TemporaryFile() as output, tempfile.TemporaryDirectory() as cache:
        environment = {**os.environ, "PWD": str(folder), "XDG_CACHE_HOME": cache, "TMPDIR": cache}
        started = time.perf_counter()
        with subprocess.Popen(command, cwd=folder, env=environment, stdin=subprocess.DEVNULL,
                              stdout=output, stderr=output,
                              preexec_fn=lift_stack_limit if big_stack else None) as child:
            timer = threading.Timer(timeout, os.kill, (child.pid, signal.SIGKILL))
            timer.daemon = True
            timer.start()
            _, status, usage = os.wait4(child.pid, 0)
            seconds = time.perf_counter() - started
            timer.cancel()
            child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        return Run(output.read().decode("latin-1"), child.returncode, seconds,
                   usage.ru_maxrss / 1024)
