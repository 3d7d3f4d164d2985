"""Runs the program named by $MAUDLIN on a text."""

import os
import re
import subprocess
from pathlib import Path

PROGRAM = os.path.abspath(os.environ.get("MAUDLIN", "build/maudlin"))
COMMAND = [PROGRAM, "-no-banner", "-no-wrap", "-batch"]

# Its terms would be markup in a page, and would end a string in DOT or JSON.
HOSTILE_STRINGS = [
    r'"</script><script>document.title = 1</script>"',
    r'"<!-- <b>&amp;</b> \"quoted\" back\\slash \\n \\N"',
]
HOSTILE_MODEL = f"""
load model-checker
mod HOSTILE is
  including MODEL-CHECKER .
  op <img_> : String -> State .
  op <i> : -> Prop .
  rl [<b>] : <img {HOSTILE_STRINGS[0]} > => <img {HOSTILE_STRINGS[1]} > .
  rl <img {HOSTILE_STRINGS[1]} > => <img {HOSTILE_STRINGS[0]} > .
  eq <img {HOSTILE_STRINGS[0]} > |= <i> = true .
endm
red modelCheck(<img {HOSTILE_STRINGS[0]} >, [] <i>) .
"""


def run(text: str, *flags: str, folder: Path | None = None) -> "subprocess.CompletedProcess[str]":
    return subprocess.run(
        [*COMMAND, *flags], input=text, capture_output=True, text=True, cwd=folder, timeout=600
    )


def transcript(text: str, *flags: str, folder: Path | None = None) -> str:
    """The output, without timings, of a run that must have no error."""
    done = run(text, *flags, folder=folder)
    if done.returncode != 0:
        raise AssertionError(f"exit status {done.returncode}\n{done.stderr}")
    return re.sub(r" in \d+ms cpu.*", "", done.stdout)
