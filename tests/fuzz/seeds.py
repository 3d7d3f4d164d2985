#!/usr/bin/env python3
"""Cut the project's Maude files into small inputs for the fuzzer to start from."""

import re
import sys
from pathlib import Path

LARGEST = 2000
ITEM = re.compile(r"^(?=\(?(?:[fos]?(?:mod|th)|view) )", re.M)
COMMENT = re.compile(r"^\s*(\*\*\*|---)[^(\n].*\n", re.M)


def pieces(text: str) -> list[str]:
    """Runs of whole modules, each with the commands after it."""
    found = [""]
    for item in ITEM.split(COMMENT.sub("", text)):
        if len(found[-1]) + len(item) > LARGEST:
            found.append("")
        found[-1] += item
    return [piece[:LARGEST] for piece in found if piece.strip()]


def main() -> None:
    corpus = Path(sys.argv[1])
    corpus.mkdir(parents=True, exist_ok=True)
    for folder in sys.argv[2:]:
        for path in sorted(Path(folder).rglob("*.maude")):
            for number, piece in enumerate(pieces(path.read_text("latin-1"))):
                name = f"seed-{path.parent.name}-{path.stem}-{number}"
                (corpus / name).write_text(piece, "latin-1")


if __name__ == "__main__":
    main()
