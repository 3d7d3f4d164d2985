#!/usr/bin/env python3
"""Run the language tests, tests/language/AREA/*.maude, and compare what they print.

A test is an ordinary Maude file. Comments that start in column 1 say what it must print:

  ***= TEXT              the next line of standard output
  ***! TEXT              the next line of standard error
  ***% flags: FLAGS      run with these flags as well
  ***% without: FLAGS    run without these of the usual flags, such as -no-advise
  ***% status: N         the exit status; otherwise 1 if an error is expected, and else 0
  ***% verbatim          keep echoed commands, separators, rewrite counts, blank lines and Bye.

Timings are never compared. Files in folders below an area are there for tests to load.
"""

import argparse
import difflib
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

USUAL_FLAGS = ["-no-banner", "-no-advise", "-no-wrap", "-no-ansi-color", "-batch"]
OUTPUT_MARK, ERROR_MARK, SETTING_MARK = "***=", "***!", "***%"

SEPARATOR = re.compile(r"={20,}$")
ECHO = re.compile(r"(reduce|[fe]?rewrite|search|x?match|define|explain|continue)\b.* in \S")
ECHO_GOES_ON = re.compile(r"\s|end(f?m|f?th|v|sm|sth)\b")
TIMING = re.compile(r" in \d+ms cpu \(\d+ms real\) \(\S+ rewrites/second\)")
DECISION_TIME = re.compile(r"Decision time: ")
REWRITES = re.compile(r"(^|\s+)rewrites: \d+$")
AN_ERROR = re.compile(r"(^|: )error: ")

UNIT_START = re.compile(r"\s*\(?\s*([fos]?(mod|th)|view)\s")
UNIT_END = re.compile(r"(^|\s)end([fos]?(m|th)|v)\s*\)?$")
COMMAND_END = re.compile(r"(\.\s*\)?$)|^(load|sload|in|cd)\s")
QUOTED = re.compile(r'"(\\.|[^"])*"|`.')
TRAILING_COMMENT = re.compile(r"(^|\s)(\*\*\*|---).*")


@dataclass
class Outcome:
    output: list[str]
    errors: list[str]
    status: int


def decode(data: bytes) -> str:
    return data.decode("utf-8", "surrogateescape")


def encode(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")


def split_lines(text: str) -> list[str]:
    return text.removesuffix("\n").split("\n") if text else []


def without_echoes(lines: list[str]) -> list[str]:
    """Drops each separator, and the echoed command after it, which may take several lines."""
    kept = []
    in_echo = False
    for line, following in zip(lines, [*lines[1:], ""]):
        if SEPARATOR.match(line):
            in_echo = ECHO.match(following) is not None
        elif in_echo:
            in_echo = not line.endswith(".") or ECHO_GOES_ON.match(following) is not None
        else:
            kept.append(line)
    return kept


class Test:
    def __init__(self, path: Path, options: argparse.Namespace) -> None:
        self.path = path
        self.options = options
        self.lines = split_lines(decode(path.read_bytes()))
        self.settings = {}
        for setting in self.marked(SETTING_MARK):
            name, _, value = setting.partition(":")
            if name not in ("flags", "without", "status", "verbatim"):
                raise ValueError(f"unknown setting '{name}'")
            self.settings[name] = value.strip()

    def marked(self, mark: str) -> list[str]:
        return [line[len(mark) + 1:].rstrip() for line in self.lines if line.startswith(mark)]

    def expected(self) -> Outcome:
        output, errors = self.marked(OUTPUT_MARK), self.marked(ERROR_MARK)
        if "verbatim" not in self.settings:
            output, errors = list(filter(None, output)), list(filter(None, errors))
        usual_status = int(any(AN_ERROR.search(line) for line in errors))
        return Outcome(output, errors, int(self.settings.get("status", usual_status)))

    def comparable(self, data: bytes) -> list[str]:
        lines = [TIMING.sub("", line).rstrip() for line in split_lines(decode(data))]
        lines = [line for line in lines if not DECISION_TIME.match(line)]
        if "verbatim" in self.settings:
            return lines
        lines = [REWRITES.sub("", line) for line in without_echoes(lines)]
        return [line for line in lines if line not in ("", "Bye.")]

    def run(self, name: str, error_channel: int = subprocess.PIPE) -> Outcome:
        unwanted = self.settings.get("without", "").split()
        flags = [flag for flag in USUAL_FLAGS if flag not in unwanted]
        flags += self.options.flags + shlex.split(self.settings.get("flags", ""))
        folder = self.path.parent.resolve()
        environment = {**os.environ, "PWD": str(folder)}
        environment.pop("MAUDE_LIB", None)
        done = subprocess.run(
            [self.options.bin, *flags, name], cwd=folder, env=environment, check=False,
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=error_channel,
            timeout=self.options.timeout)
        return Outcome(self.comparable(done.stdout), self.comparable(done.stderr or b""),
                       done.returncode)

    def check(self) -> list[str]:
        """What is wrong, as lines to show."""
        wanted, got = self.expected(), self.run(self.path.name)
        faults = differences("standard output", wanted.output, got.output)
        if not self.options.output_only:
            faults += differences("standard error", wanted.errors, got.errors)
            if wanted.status != got.status:
                faults.append(f"exit status {got.status}, expected {wanted.status}")
        if not faults and not wanted.output and not wanted.errors:
            faults.append("the test expects nothing")
        return faults

    def update(self) -> None:
        """Messages hold line numbers, which the new lines shift: hence a second round."""
        for _ in range(2):
            got = self.run(self.path.name)
            wanted = self.expected()
            if (got.output, got.errors) == (wanted.output, wanted.errors):
                return
            items = split_items([line for line in self.lines
                                 if not line.startswith((OUTPUT_MARK, ERROR_MARK))])
            self.distribute(got, items)
            self.lines = [line for item in items for line in item]
            self.path.write_bytes(encode("\n".join(self.lines) + "\n"))

    def distribute(self, got: Outcome, items: list[list[str]]) -> None:
        """Appends each line that was printed to the item that printed it.

        A copy of the test with `pwd` after every item shows which one that is."""
        with tempfile.NamedTemporaryFile(dir=self.path.parent, prefix=".update-") as copy:
            copy.write(encode("".join("\n".join(item) + "\npwd\n" for item in items)))
            copy.flush()
            merged = self.run(Path(copy.name).name, subprocess.STDOUT).output
        output, errors = got.output[::-1], got.errors[::-1]
        current = 0
        for line in merged:
            if output and line == output[-1]:
                items[current].append(f"{OUTPUT_MARK} {output.pop()}".rstrip())
            elif os.path.isabs(line) and os.path.isdir(line):
                current = min(current + 1, len(items) - 1)
            elif errors:
                items[current].append(f"{ERROR_MARK} {errors.pop()}".rstrip())
        items[-1] += [f"{OUTPUT_MARK} {line}".rstrip() for line in reversed(output)]
        items[-1] += [f"{ERROR_MARK} {line}".rstrip() for line in reversed(errors)]


def split_items(lines: list[str]) -> list[list[str]]:
    """Cuts after each line that seems to end a module, a view or a command."""
    items: list[list[str]] = [[]]
    at_start, in_unit, depth = True, False, 0
    for line in lines:
        items[-1].append(line)
        code = TRAILING_COMMENT.sub("", line).rstrip()
        if not code:
            continue
        if at_start:
            at_start, in_unit, depth = False, UNIT_START.match(code + " ") is not None, 0
        bare = QUOTED.sub("", code)
        depth += bare.count("(") - bare.count(")")
        if UNIT_END.search(code) if in_unit else COMMAND_END.search(code) and depth <= 0:
            items.append([])
            at_start = True
    return items


def differences(channel: str, wanted: list[str], got: list[str]) -> list[str]:
    lines = difflib.unified_diff(wanted, got, f"expected {channel}", "printed", n=1, lineterm="")
    return [line[:300] for line in lines][:60]


def judge(path: Path, options: argparse.Namespace) -> list[str]:
    try:
        test = Test(path, options)
        if options.update:
            test.update()
        return test.check()
    except (OSError, ValueError, subprocess.TimeoutExpired) as trouble:
        return [str(trouble)]


def find_tests(paths: list[Path]) -> list[Path]:
    """A path is a test, an area, or the folder of all areas."""
    found = []
    for path in paths:
        if path.is_dir():
            found += sorted(path.glob("*.maude")) or sorted(path.glob("*/*.maude"))
        else:
            found.append(path)
    return found


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False, epilog="Any other flag, such as --native=always, goes to the program.")
    here = Path(__file__).resolve().parent
    parser.add_argument("paths", nargs="*", type=Path,
                        default=[Path(os.path.relpath(here / "language"))])
    parser.add_argument("--bin", default=str(here.parent / "build" / "maudlin"))
    parser.add_argument("--update", action="store_true", help="rewrite the expected lines")
    parser.add_argument("--output-only", action="store_true",
                        help="ignore messages and the exit status, as for --bin maude")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--timeout", type=float, default=300, help="seconds for each test")
    options, flags = parser.parse_known_args()
    options.flags = flags
    program = shutil.which(options.bin)
    if program is None:
        parser.error(f"{options.bin} is not built")
    options.bin = os.path.abspath(program)
    return options


def main() -> int:
    options = parse_options()
    paths = find_tests(options.paths)
    failed = 0
    with ThreadPoolExecutor(options.jobs) as pool:
        for path, faults in zip(paths, pool.map(lambda path: judge(path, options), paths)):
            if faults:
                failed += 1
                report = "\n    ".join([f"FAILED {path}", *faults])
                print(encode(report).decode("utf-8", "replace"), flush=True)
    print(f"{len(paths) - failed} passed, {failed} failed")
    return int(failed > 0 or not paths)


if __name__ == "__main__":
    sys.exit(main())
