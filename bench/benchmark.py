#!/usr/bin/env python3
"""Time Maudlin beside Maude and Spin, where those are installed, and check that they agree.

Name what to run, or nothing for everything:

  workloads      every bench/*.maude; each can also be named alone, such as queue-lock
  start-up       starting, reducing 1 + 1 and exiting
  scaling        how much longer some tasks take at ten times the size
  spin           the queue lock beside Spin
  lmst           LMST networks of 6 nodes and more, up to the largest checked in a minute
  pals           the synchronous and the asynchronous state counts of the PALS examples

Times are wall-clock seconds of the whole process, with a cold cache. Memory is its peak resident
size, which Linux never reports as less than that of this script. Ratios above 1 are in Maudlin's
favour. The exit status is 1 if an answer is wrong or missing.
"""

import argparse
import os
import re
import shutil
import statistics
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import generated
from generated import HERE
from measure import MAUDE_FLAGS, Run, run

# From a graph search that does no rewriting.
LMST_STATES = {6: 476, 7: 1263, 8: 3612}
START_UP_RUNS = 31


def row(name: str, *cells: str) -> None:
    print(f"{name:<24}" + "".join(f"{cell:>12}" for cell in cells), flush=True)


def heading(name: str, *cells: str) -> None:
    print()
    row(name, *cells)
    print("-" * (24 + 12 * len(cells)))


def figures(result: Run) -> list[str]:
    return [f"{result.seconds:.2f}", f"{result.megabytes:.0f}"]


def numbers(pattern: str, result: Run) -> list[int]:
    return [int(digits) for digits in re.findall(pattern, result.output)]


class Bench:
    def __init__(self, options: argparse.Namespace, scratch: Path) -> None:
        self.options = options
        self.scratch = scratch
        self.maude = shutil.which(options.maude)
        self.failed = False

    def fail(self, name: str, reason: str) -> None:
        self.failed = True
        print(f"{name:<24}FAILED: {reason}", flush=True)

    def file(self, text: str) -> Path:
        path = self.scratch / "input.maude"
        path.write_text(text)
        return path

    def ours(self, path: Path, timeout: float | None = None) -> Run:
        return run([self.options.bin, *MAUDE_FLAGS, *self.options.flags, path.name], path.parent,
                   timeout or self.options.timeout)

    def theirs(self, path: Path) -> Run | None:
        """Maude overflows the usual stack on some of these."""
        if self.maude is None:
            return None
        return run([os.path.abspath(self.maude), *MAUDE_FLAGS, path.name], path.parent,
                   self.options.timeout, big_stack=True)

    def answered(self, name: str, result: Run) -> bool:
        if result.status != 0 or not result.answers():
            self.fail(name, f"status {result.status} after {result.seconds:.1f} s")
            return False
        return True

    def workloads(self, names: list[str]) -> None:
        heading("benchmark", "Maudlin s", "MB", "Maude s", "MB", "speed", "memory")
        speeds, memories = [], []
        for name in names:
            path = HERE / f"{name}.maude"
            ours = self.ours(path)
            if not self.answered(name, ours):
                continue
            theirs = self.theirs(path)
            if theirs is None or theirs.status != 0:
                row(name, *figures(ours), "absent" if theirs is None else "no answer")
            elif theirs.answers() != ours.answers():
                self.fail(name, "the answers differ from Maude's")
            else:
                speeds.append(theirs.seconds / ours.seconds)
                memories.append(theirs.megabytes / ours.megabytes)
                row(name, *figures(ours), *figures(theirs),
                    f"{speeds[-1]:.1f}x", f"{memories[-1]:.1f}x")
        if speeds:
            row(f"geometric mean of {len(speeds)}", "", "", "", "",
                *(f"{statistics.geometric_mean(ratios):.1f}x" for ratios in (speeds, memories)))

    def start_up(self) -> None:
        heading(f"median of {START_UP_RUNS} runs", "Maudlin ms", "Maude ms", "speed")
        path = self.file("red 1 + 1 .\n")
        runs = [self.ours(path) for _ in range(START_UP_RUNS)]
        if runs[0].answers() != ["resultNzNat:2"]:
            self.fail("start-up", "the answer is not 2")
            return
        ours = statistics.median(result.seconds for result in runs)
        others = [result.seconds for _ in runs if (result := self.theirs(path))]
        cells = ["absent"]
        if others:
            theirs = statistics.median(others)
            cells = [f"{theirs * 1000:.1f}", f"{theirs / ours:.1f}x"]
        row("start-up", f"{ours * 1000:.1f}", *cells)

    def median_of_three(self, path: Path) -> Run:
        """A first run can pay several times more for fresh memory than the next ones."""
        return sorted((self.ours(path) for _ in range(3)), key=lambda result: result.seconds)[1]

    def scaling(self) -> None:
        heading("scaling", "size", "seconds", "at 10 times", "growth")
        for name, (text, size) in generated.SCALING.items():
            small, large = (self.median_of_three(self.file(text(count)))
                            for count in (size, 10 * size))
            if self.answered(name, small) and self.answered(name, large):
                row(name, str(size), f"{small.seconds:.2f}", f"{large.seconds:.2f}",
                    f"{large.seconds / small.seconds:.1f}x")

    def spin(self) -> None:
        heading("queue lock, 2 properties", "states", "seconds", "MB", "compiling s")
        ours = self.ours(HERE / "queue-lock.maude")
        counted = self.ours(self.file(generated.queue_lock_states()))
        if not (self.answered("Maudlin", ours) and self.answered("Maudlin", counted)):
            return
        states = numbers(r"states: (\d+)", counted)[-1]
        row("Maudlin", str(states), *figures(ours), "included")
        if shutil.which("spin") is None or shutil.which("cc") is None:
            row("Spin", "absent")
            return
        shutil.copy(HERE / "queue-lock.pml", self.scratch)
        verify = ["./pan", "-a", "-m1000000", "-w20", "-N"]
        steps = []
        for command in (["spin", "-a", "queue-lock.pml"],
                        ["cc", "-O2", "-DNOREDUCE", "-o", "pan", "pan.c"],
                        [*verify, "exclusion"], [*verify, "progress"]):
            steps.append(run(command, self.scratch, self.options.timeout))
            if steps[-1].status != 0:
                self.fail("Spin", f"{command[0]} ended with status {steps[-1].status}")
                return
        building, checks = steps[:2], steps[2:]
        stored = numbers(r"(\d+) states, stored", checks[0])[0]
        row("Spin", str(stored), f"{sum(step.seconds for step in checks):.2f}",
            f"{max(step.megabytes for step in checks):.0f}",
            f"{sum(step.seconds for step in building):.2f}")
        verdicts = [numbers(r"errors: (\d+)", step) == [0] for step in checks]
        if stored != states or verdicts != [text.endswith("true") for text in ours.answers()]:
            self.fail("Spin", "its state count or its verdicts differ")

    def lmst(self) -> None:
        heading("LMST", "states", "seconds", "MB")
        limit, largest = self.options.lmst_seconds, "none"
        for nodes in range(min(LMST_STATES), len(generated.POINTS) + 1):
            name = f"{nodes} nodes"
            result = self.ours(self.file(generated.lmst(nodes)), limit)
            if result.seconds >= limit or "memory" in result.output:
                row(name, "unfinished", *figures(result))
                break
            if not self.answered(name, result):
                break
            states = numbers(r"Examined (\d+) system states", result)[0]
            row(name, str(states), *figures(result))
            if result.answers() != ["resultBool:true"] or states != LMST_STATES.get(nodes, states):
                self.fail(name, "the verdict or the state count is wrong")
                break
            largest = name
        print(f"The largest network checked in {limit:g} s: {largest}")

    def pals(self) -> None:
        heading("PALS states", "sync", "async", "seconds", "MB")
        for name, file in (("circuit", "asynchronous.maude"), ("standby", "check.maude")):
            result = self.ours(HERE.parent / "examples" / name / file)
            if self.answered(name, result):
                row(name, *map(str, numbers(r"states: (\d+)", result)[:2]), *figures(result))
                if "counterexample" in result.output or "Solution 1" not in result.output:
                    self.fail(name, "the safe period fails, or the short one does not")


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False, epilog="Any other flag, such as --native=off, goes to Maudlin.")
    parser.add_argument("names", nargs="*")
    parser.add_argument("--bin", default=str(HERE.parent / "build/maudlin"))
    parser.add_argument("--maude", default="maude", help="'none' runs without it")
    parser.add_argument("--timeout", type=float, default=300, help="seconds for each run")
    parser.add_argument("--lmst-seconds", type=float, default=60)
    options, flags = parser.parse_known_args()
    options.flags = flags
    options.bin = os.path.abspath(options.bin)
    if not os.access(options.bin, os.X_OK):
        parser.error(f"{options.bin} is not built")

    workloads = sorted(path.stem for path in HERE.glob("*.maude"))
    # Scaling is last: its long texts swell this process, and a child's peak memory starts there.
    extras: dict[str, Callable[[Bench], None]] = {
        "start-up": Bench.start_up, "spin": Bench.spin, "lmst": Bench.lmst, "pals": Bench.pals,
        "scaling": Bench.scaling}
    names = options.names or ["workloads", *extras]
    for name in names:
        if name not in ("workloads", *workloads, *extras):
            parser.error(f"there is no benchmark '{name}'; see --help")

    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options, Path(scratch))
        chosen = [name for name in workloads if name in names or "workloads" in names]
        if chosen:
            bench.workloads(chosen)
        for name, measure in extras.items():
            if name in names:
                measure(bench)
    return int(bench.failed)


if __name__ == "__main__":
    sys.exit(main())
