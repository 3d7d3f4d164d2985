#!/usr/bin/env python3
"""Runs the snippets in the manual and checks the output that it shows for them.

The word after a fence's backquotes says what a block is:

  maude     Input. The blocks of one page go to one interpreter, in order.
  output    What the maude block before it prints. Without one, that must not be an error.
  console   Shell commands after "$ ", each followed by what it prints.

Any other block, "maude fragment" included, is not run. In expected output a line "..." stands
for any lines. Echoed commands, separators, statistics and source positions are not compared;
a search's count of states is, if the block shows one.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FLAGS = ["-no-banner", "-no-wrap", "-no-ansi-color", "-batch"]
NOISE = re.compile(
    r"=+$|Bye\.$|Decision time: |rewrites: \d+( in .*)?$"
    r"|(reduce|[fe]?rewrite|search|x?match|steps|explain|define)( \[[\d, ]*\])? in \S+ : "
)
STATES = re.compile(r"^(states: \d+) +rewrites: .*")
POSITION = re.compile(r"^\S[^:]*:\d+:\d+: |^ *\d* +(?=\|( |$))|(?<=>):\d+")


@dataclass
class Block:
    kind: str
    start: int  # the index of its first line in the page
    lines: list[str]


def read_blocks(lines: list[str]) -> list[Block]:
    blocks: list[Block] = []
    inside = False
    for index, line in enumerate(lines):
        if line.startswith("```"):
            inside = not inside
            if inside:
                blocks.append(Block(line[3:].strip(), index + 1, []))
        elif inside:
            blocks[-1].lines.append(line)
    return blocks


def without_noise(lines: list[str]) -> list[str]:
    return [STATES.sub(r"\1", line.rstrip()) for line in lines if not NOISE.match(line)]


def essence(lines: list[str]) -> list[str]:
    return [POSITION.sub("", line) for line in without_noise(lines) if line]


def matches(expected: list[str], actual: list[str]) -> bool:
    if not any(line.startswith("states: ") for line in expected):
        actual = [line for line in actual if not STATES.match(line)]
    pattern = "".join(
        r"(?:.*\n)*?" if line.strip() == "..." else re.escape(line) + "\n"
        for line in essence(expected)
    )
    return re.fullmatch(pattern, "".join(line + "\n" for line in essence(actual))) is not None


def run(command: list[str], text: str, binary: Path) -> list[str]:
    with tempfile.TemporaryDirectory() as scratch:
        path = f"{binary.parent}{os.pathsep}{os.environ['PATH']}"
        finished = subprocess.run(
            command,
            input=text,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            cwd=ROOT,
            env={**os.environ, "PATH": path, "PWD": str(ROOT), "TMPDIR": scratch},
            encoding="utf-8",
            errors="replace",
            timeout=600,
            check=False,
        )
    crashed = finished.returncode < 0 or finished.returncode > 3
    return finished.stdout.splitlines() + [f"error: exit status {finished.returncode}"] * crashed


def run_maude_blocks(blocks: list[Block], binary: Path) -> list[list[str]]:
    """What each block prints. `pwd`, which changes nothing, marks where one ends."""
    text = "pwd\n".join("\n".join(block.lines) + "\n" for block in blocks)
    outputs: list[list[str]] = [[]]
    for line in run([str(binary), *FLAGS], text, binary):
        if line == str(ROOT):
            outputs.append([])
        else:
            outputs[-1].append(line)
    return outputs + [["error: this block was not reached"]] * (len(blocks) - len(outputs))


def run_console_block(block: Block, binary: Path) -> list[str]:
    """The block as it should be: each command, and then what it prints."""
    script = ""
    for command in re.findall(r"^\$ ((?:.*\\\n)*.*)", "\n".join(block.lines), re.MULTILINE):
        script += f"cat <<'END_OF_COMMAND'\n$ {command}\nEND_OF_COMMAND\n"
        script += command.replace("build/maudlin", "maudlin") + "\n"
    return run(["sh", "-c", script + "exit 0"], "", binary)


def find_differences(blocks: list[Block], binary: Path) -> list[tuple[Block, list[str]]]:
    """The blocks that are wrong, each with what was printed."""
    inputs = [index for index, block in enumerate(blocks) if block.kind == "maude"]
    outputs = run_maude_blocks([blocks[index] for index in inputs], binary) if inputs else []
    differences = []
    for index, actual in zip(inputs, outputs):
        if index + 1 < len(blocks) and blocks[index + 1].kind == "output":
            if not matches(blocks[index + 1].lines, actual):
                differences.append((blocks[index + 1], actual))
        elif any("error: " in line for line in actual):
            differences.append((blocks[index], actual))
    for block in blocks:
        if block.kind == "console":
            actual = run_console_block(block, binary)
            if not matches(block.lines, actual):
                differences.append((block, actual))
    return sorted(differences, key=lambda difference: difference[0].start)


def check_page(page: Path, binary: Path, update: bool) -> bool:
    lines = page.read_text(encoding="utf-8").splitlines()
    passed = True
    for block, actual in reversed(find_differences(read_blocks(lines), binary)):
        shown = "\n".join(without_noise(actual)).strip("\n").splitlines()
        if update and block.kind != "maude":
            lines[block.start:block.start + len(block.lines)] = shown
            page.write_text("\n".join(lines) + "\n", encoding="utf-8")
        else:
            print(f"{page}:{block.start}: this {block.kind} block is wrong; the output is")
            print("".join(f"    {line}\n" for line in shown[:40]), end="")
            passed = False
    return passed


def check_tutorial_files() -> bool:
    """The modules that the tutorial shows are also files for readers to load."""
    files = "".join(path.read_text() for path in ROOT.glob("examples/tutorial/*.maude"))
    blocks = read_blocks((ROOT / "docs/tutorial.md").read_text(encoding="utf-8").splitlines())
    stale = [
        block
        for block in blocks
        if block.lines[-1:] in (["endfm"], ["endm"], ["endom"])
        and "\n".join(block.lines) not in files
    ]
    for block in stale:
        print(f"docs/tutorial.md:{block.start}: this module differs from examples/tutorial/")
    return not stale


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("pages", nargs="*", type=Path, help="default: README.md and docs/*.md")
    parser.add_argument("--binary", type=Path, default=ROOT / "build" / "maudlin")
    parser.add_argument("--update", action="store_true", help="rewrite outputs that differ")
    arguments = parser.parse_args()
    pages = arguments.pages or sorted([*ROOT.glob("README.md"), *ROOT.glob("docs/*.md")])
    results = [check_page(page, arguments.binary.resolve(), arguments.update) for page in pages]
    print(f"snippets: {sum(results)} of {len(results)} pages pass")
    return 0 if check_tutorial_files() and all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
