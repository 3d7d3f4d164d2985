"""What the PALS tests share. MAUDLIN names the program, and MAUDLIN_TEST_SCALE enlarges them."""

import os
import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.path.abspath(os.environ.get("MAUDLIN", ROOT / "build" / "maudlin"))
SCALE = int(os.environ.get("MAUDLIN_TEST_SCALE", "1"))


def run(text: str, program: str = PROGRAM) -> str:
    """Runs the text from the examples' folder. Any message, even a warning, is a failure."""
    folder = ROOT / "examples"
    done = subprocess.run(
        [program, "-no-banner", "-no-wrap", "-batch"], input=text, cwd=folder, text=True,
        env={**os.environ, "PWD": str(folder)}, capture_output=True, timeout=600, check=False)
    if done.returncode != 0 or done.stderr:
        raise AssertionError(f"status {done.returncode}\n{done.stderr[:2000]}\n{text}")
    return done.stdout


def results(output: str) -> list[str]:
    return re.findall(r"^result [^:]+: (.*)", output, re.MULTILINE)


def searches(output: str) -> list[str]:
    """The output of each search."""
    return [block for block in re.split(r"^=+\n", output, flags=re.MULTILINE)
            if block.startswith("search")]


def values(output: str, variable: str) -> list[str]:
    return re.findall(f"^{re.escape(variable)} --> (.*)", output, re.MULTILINE)


def numbers(text: str) -> tuple[int, ...]:
    return tuple(int(digits) for digits in re.findall(r"\d+", text))


def spell(items: tuple[int, ...]) -> str:
    return "(" + ", ".join(map(str, items)) + ")"
