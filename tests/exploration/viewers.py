"""Graphviz and a browser show the exported terms as they are. `make page-test` runs this."""

import html
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import HOSTILE_MODEL, HOSTILE_STRINGS, transcript

BROWSER = (
    "chromium --headless --disable-gpu --disable-quic --no-first-run --disable-sync"
    " --disable-background-networking --disable-component-update --dump-dom"
).split()
PRESS_RIGHT = """<script>
document.dispatchEvent(new KeyboardEvent('keydown', {key: 'ArrowRight'}))
</script>"""


def text_of(markup: str) -> str:
    return html.unescape(re.sub(r"<[^>]*>", "", markup))


class Viewers(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        exports = 'export counterexample to "a.html" .\nexport counterexample to "a.dot" .\n'
        transcript(HOSTILE_MODEL + exports, folder=self.folder)

    def test_graphviz(self) -> None:
        picture = subprocess.check_output(["dot", "-Tsvg", self.folder / "a.dot"], text=True)
        shown = "".join(text_of("".join(re.findall(r"<text.*", picture))).split())
        for string in HOSTILE_STRINGS:
            self.assertIn("".join(string.split()), shown)

    def test_browser(self) -> None:
        page = self.folder / "a.html"
        page.write_text(page.read_text() + PRESS_RIGHT)
        as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
        shown = subprocess.check_output(
            [*BROWSER, *as_root, f"--user-data-dir={self.folder / 'profile'}", page.as_uri()],
            text=True,
            stderr=subprocess.DEVNULL,
            timeout=120,
        )
        self.assertIn("<title>Counterexample to []&lt;i&gt;</title>", shown)
        parts = dict(re.findall(r'<pre id="(\w+)">(.*?)</pre>', shown))
        self.assertEqual(text_of(parts["previous"]), f"<img {HOSTILE_STRINGS[0]} >")
        self.assertEqual(text_of(parts["term"]), f"<img {HOSTILE_STRINGS[1]} >")
        self.assertRegex(parts["term"], r"^&lt;img <ins")
