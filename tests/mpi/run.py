#!/usr/bin/env python3
"""Check build/maudlin-mpi against build/maudlin, with 1, 2 and 4 ranks on this machine."""

import argparse
import difflib
import mmap
import os
import random
import re
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import systems

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
FLAGS = ["-no-banner", "-no-advise", "-no-wrap", "-batch"]
RANK_COUNTS = [1, 2, 4]
TIME_LIMIT = 900

# No other machine is asked for anything, and no other network interface is used.
LOOPBACK = {
    "plm": "isolated",
    "pml": "ob1",
    "btl": "self,tcp",
    "btl_tcp_if_include": "lo",
    "oob_tcp_if_include": "lo",
    "mpi_yield_when_idle": "1",
}

WORKLOADS = ["philosophers", "queue-lock", "sliding-puzzle", "lmst-7"]
LMST_VARIANTS = ["check", "nearest", "frozen", "once", "sparse"]

ENDLESS = """load model-checker
mod ENDLESS is including MODEL-CHECKER . protecting NAT .
  op at : Nat -> State [ctor] .  ops odd small : -> Prop [ctor] .
  var N : Nat .
  rl at(N) => at(2 * N + 1) .  rl at(N) => at(2 * N + 2) .  rl at(6) => at(2) .
  eq at(N) |= odd = N rem 2 == 1 .  eq at(N) |= small = N >= 0 .
endm
reduce 1 + 1 .
"""
NEVER_ENDS = ENDLESS + "reduce modelCheck(at(0), [] small) .\n"


class Failed(Exception):
    pass


def expect(condition: object, message: str) -> None:
    if not condition:
        raise Failed(message)


@dataclass
class Bench:
    build: Path
    scratch: Path

    def command(self, ranks: int, *arguments: str) -> list[str]:
        """With no ranks, the ordinary program."""
        if ranks == 0:
            return [str(self.build / "maudlin"), *FLAGS, *arguments]
        words = ["mpirun", "-n", str(ranks), "--oversubscribe", "--bind-to", "none"]
        words += ["--allow-run-as-root"] if os.geteuid() == 0 else []
        for name, value in LOOPBACK.items():
            words += ["--mca", name, value]
        return [*words, str(self.build / "maudlin-mpi"), *FLAGS, *arguments]

    def run(self, ranks: int, *arguments: str, typed: str = "") -> subprocess.CompletedProcess[str]:
        return subprocess.run(
            self.command(ranks, *arguments),
            input=typed,
            capture_output=True,
            text=True,
            timeout=TIME_LIMIT,
            check=False,
        )

    def write(self, name: str, text: str) -> str:
        (self.scratch / name).write_text(text)
        return str(self.scratch / name)

    def compare(self, *files: str) -> list[str]:
        """Fails unless each rank count agrees with one process, and returns their outputs."""
        single = self.run(0, *files)
        expect(single.returncode == 0, single.stderr)
        wanted = comparable(single.stdout)
        outputs = []
        for ranks in RANK_COUNTS:
            spread = self.run(ranks, *files)
            expect(spread.returncode == 0, f"{ranks} ranks: {spread.stderr}")
            difference = difflib.unified_diff(wanted, comparable(spread.stdout), lineterm="", n=1)
            lines = list(difference)
            expect(not lines, f"{ranks} ranks differ on {files}:\n" + "\n".join(lines[:30]))
            outputs.append(spread.stdout)
        return outputs


def comparable(output: str) -> list[str]:
    """Ranks work a level ahead, so rewrites differ; and many counterexamples are right."""
    output = re.sub(r"rewrites: \d+.*", "", output)
    return re.sub(r"counterexample\(.*", "counterexample", output).splitlines()


def test_answers(bench: Bench) -> None:
    rng = random.Random(2010)
    samples = [systems.random_system(rng) for _ in range(12)]
    text = "load model-checker\n" + "".join(map(systems.source, samples))
    questions = [(system, formula) for system in samples for formula in system.formulas]
    for output in bench.compare(str(HERE / "searches.maude"), bench.write("random.maude", text)):
        answers = re.findall(r"^result \S+: (.*)", output, re.M)
        expect(len(answers) == len(questions), "some checks gave no verdict")
        expect(0 < answers.count("true") < len(answers), "the verdicts should be of both sorts")
        for (system, formula), answer in zip(questions, answers):
            expect(
                answer == "true" or systems.refutes(system, formula, answer),
                f"{answer} is no counterexample to {formula} in\n{systems.source(system)}",
            )


def test_infinite_system_typed_in(bench: Bench) -> None:
    result = bench.run(2, typed=ENDLESS + "reduce modelCheck(at(0), <> odd) .\n")
    expect(result.returncode == 0, result.stderr)
    expect("counterexample({at(0)" in result.stdout, result.stdout)
    expect(result.stdout.count("result NzNat: 2") == 1, "only rank 0 should print")


def test_fairness_says_so(bench: Bench) -> None:
    example = str(ROOT / "examples/fairness/semaphore.maude")
    result = bench.run(2, example)
    expect("fairness is not distributed" in result.stderr, result.stderr)
    expect(comparable(result.stdout) == comparable(bench.run(0, example).stdout), result.stdout)


def expect_no_verdict(status: int, output: str) -> None:
    expect(status != 0, "the job should fail")
    expect("result Bool" not in output and "counterexample" not in output, output)


def test_rank_out_of_memory(bench: Bench) -> None:
    result = bench.run(2, "--memory-limit", "48M", bench.write("endless.maude", NEVER_ENDS))
    expect_no_verdict(result.returncode, result.stdout)
    expect(re.search(r"error: rank \d: .*memory", result.stderr), result.stderr)


def resident_megabytes(process: int) -> float:
    return int(Path(f"/proc/{process}/statm").read_text().split()[1]) * mmap.PAGESIZE / 2**20


def test_killed_rank(bench: Bench) -> None:
    """It dies once it holds states. The launcher may notice that first, or the other rank."""
    command = bench.command(2, "--timeout", "120", bench.write("endless.maude", NEVER_ENDS))
    with subprocess.Popen(
        command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as job:
        assert job.stdout is not None
        while job.stdout.readline() not in ("result NzNat: 2\n", ""):
            pass
        rank = int(subprocess.check_output(["pgrep", "-n", "-P", str(job.pid)]))
        before = resident_megabytes(rank)
        while resident_megabytes(rank) < before + 8:
            time.sleep(0.01)
        os.kill(rank, signal.SIGKILL)
        output, errors = job.communicate(timeout=TIME_LIMIT)
    expect_no_verdict(job.returncode, output)
    expect(re.search("signal 9|unexpectedly disconnected", errors), errors)


def test_ranks_with_different_files(bench: Bench) -> None:
    template = "mod M is sort S . ops a b c : -> S . rl a => {} . endm\nsearch a =>* b .\n"
    command = bench.command(1, bench.write("one.maude", template.format("b")))
    other = bench.write("other.maude", template.format("c"))
    command += [":", "-n", "1", str(bench.build / "maudlin-mpi"), *FLAGS, other]
    result = subprocess.run(command, input="", capture_output=True, text=True, timeout=TIME_LIMIT)
    expect(result.returncode != 0 and "olution" not in result.stdout, result.stdout)
    expect("no longer running the same commands" in result.stderr, result.stderr)


def test_workloads(bench: Bench) -> None:
    for name in WORKLOADS:
        bench.compare(str(ROOT / f"bench/{name}.maude"))


def test_lmst_variants(bench: Bench) -> None:
    """Each step of a counterexample is labelled by replaying it; one that no rule takes would be
    called a deadlock, and these models have none."""
    checks = "".join(
        f"reduce in CHECK : modelCheck(init, {name}?) .\n"
        for name in ["correct", "described", "exact"]
    )
    for name in LMST_VARIANTS:
        model = str(ROOT / f"examples/lmst/{name}.maude")
        for output in bench.compare(model, bench.write("checks.maude", checks)):
            expect("deadlock" not in output, f"a counterexample of {name} does not replay")


def test_memory(bench: Bench) -> None:
    """Also prints the figures that docs/mpi.md gives."""
    model = str(HERE / "large.maude")
    command = bench.command(0, "--threads", "1", model)
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as single:
        assert single.stdout is not None
        output = single.stdout.read().decode()
        whole = os.wait4(single.pid, 0)[2].ru_maxrss
    spread = bench.run(4, "--rank-stats", model)
    print(f"one process: peak memory {whole} KB\n{output}{spread.stdout}{spread.stderr}", end="")
    expect(comparable(output) == comparable(spread.stdout), "the answers differ")
    peaks = [int(peak) for peak in re.findall(r"peak memory (\d+) KB", spread.stderr)]
    expect(len(peaks) == 4 and max(peaks) <= 0.4 * whole, "a rank should need at most 40%")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    parser.add_argument("--full", action="store_true", help="add the benchmarks and LMST variants")
    parser.add_argument("--memory", action="store_true", help="only measure a large search")
    arguments = parser.parse_args()
    tests: list[Callable[[Bench], None]] = [
        test_answers,
        test_infinite_system_typed_in,
        test_fairness_says_so,
        test_rank_out_of_memory,
        test_killed_rank,
        test_ranks_with_different_files,
    ]
    tests += [test_workloads, test_lmst_variants] if arguments.full else []
    tests = [test_memory] if arguments.memory else tests
    failures = 0
    with tempfile.TemporaryDirectory() as scratch:
        for test in tests:
            try:
                test(Bench(arguments.build.resolve(), Path(scratch)))
            except Failed as failure:
                print(f"FAILED {test.__name__}: {failure}")
                failures += 1
    print(f"{len(tests) - failures} of {len(tests)} MPI tests passed")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
