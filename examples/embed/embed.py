#!/usr/bin/env python3
"""Uses Maudlin from Python through ctypes: the same steps as embed.c.

    python3 embed.py [PATH/TO/libmaudlin.so]

Without an argument it asks pkg-config, and then the dynamic loader, for the library.
"""

import ctypes
import shutil
import subprocess
import sys
from collections.abc import Iterator
from ctypes import POINTER, byref, c_bool, c_char_p, c_int, c_size_t, c_uint32, c_void_p
from pathlib import Path
from typing import Any

OK, DONE = 0, 1


class Diagnostic(ctypes.Structure):
    _fields_ = [("severity", c_int), ("message", c_char_p), ("text", c_char_p),
                ("file", c_char_p), ("line", c_uint32), ("column", c_uint32)]


HANDLER = ctypes.CFUNCTYPE(None, c_void_p, POINTER(Diagnostic))
OUT = POINTER(c_void_p)
PROTOTYPES: dict[str, list[Any]] = {  # the result, then the parameters
    "new": [c_void_p, c_size_t],
    "free": [None, c_void_p],
    "on_diagnostic": [None, c_void_p, HANDLER, c_void_p],
    "load_file": [c_int, c_void_p, c_char_p],
    "parse": [c_int, c_void_p, c_char_p, c_char_p, OUT],
    "reduce": [c_int, c_void_p, OUT],
    "search_new": [c_int, c_void_p, c_char_p, c_size_t, OUT],
    "search_next": [c_int, c_void_p, OUT],
    "search_binding": [c_void_p, c_void_p, c_char_p],
    "search_free": [None, c_void_p],
    "model_check": [c_int, c_void_p, c_char_p, POINTER(c_bool), OUT],
    "term_text": [c_char_p, c_void_p],
    "term_name": [c_char_p, c_void_p],
    "term_sort": [c_char_p, c_void_p],
    "term_arity": [c_size_t, c_void_p],
    "term_argument": [c_void_p, c_void_p, c_size_t],
}


def find_library() -> str:
    if shutil.which("pkg-config"):
        query = ["pkg-config", "--variable=libdir", "maudlin"]
        folder = subprocess.run(query, capture_output=True, text=True).stdout.strip()
        if folder:
            return f"{folder}/libmaudlin.so.0"
    return "libmaudlin.so.0"


class Maudlin:
    """An interpreter. Its terms are freed with it, so this example frees none itself."""

    def __init__(self, library_path: str) -> None:
        self.library = ctypes.CDLL(library_path)
        for name, (result, *parameters) in PROTOTYPES.items():
            function = getattr(self.library, f"maudlin_{name}")
            function.restype, function.argtypes = result, parameters
        self.handle = self.call("new", 0)
        self.messages: list[str] = []
        self.handler = HANDLER(lambda _, each: self.messages.append(each[0].text.decode()))
        self.call("on_diagnostic", self.handle, self.handler, None)

    def call(self, name: str, *arguments: Any) -> Any:
        encoded = [each.encode() if isinstance(each, str) else each for each in arguments]
        result = getattr(self.library, f"maudlin_{name}")(*encoded)
        return result.decode() if isinstance(result, bytes) else result

    def checked(self, name: str, *arguments: Any) -> bool:
        """False for DONE; an error is raised with its diagnostics."""
        self.messages.clear()
        status = self.call(name, *arguments)
        if status not in (OK, DONE):
            raise RuntimeError("".join(self.messages))
        return bool(status == OK)

    def make(self, name: str, *arguments: Any) -> c_void_p:
        made = c_void_p()
        self.checked(name, *arguments, byref(made))
        return made

    def print_tree(self, term: c_void_p, depth: int = 0) -> None:
        print("  " * depth + self.call("term_name", term), ":", self.call("term_sort", term))
        for index in range(self.call("term_arity", term)):
            self.print_tree(self.call("term_argument", term, index), depth + 1)

    def search(self, initial: c_void_p, goal: str, variable: str) -> Iterator[str]:
        search = self.make("search_new", initial, goal, 0)
        while self.checked("search_next", search, None):
            yield self.call("term_text", self.call("search_binding", search, variable))
        self.call("search_free", search)

    def holds(self, initial: c_void_p, formula: str) -> bool:
        verdict = c_bool()
        self.checked("model_check", initial, formula, byref(verdict), None)
        return verdict.value


def main() -> None:
    maudlin = Maudlin(sys.argv[1] if len(sys.argv) > 1 else find_library())
    maudlin.checked("load_file", maudlin.handle, str(Path(__file__).with_name("buffer.maude")))
    term = maudlin.make("parse", maudlin.handle, "BUFFER", "buffer(2 ^ 100)")
    maudlin.print_tree(maudlin.make("reduce", term))
    initial = maudlin.make("parse", maudlin.handle, "BUFFER", "buffer(0)")
    for value in maudlin.search(initial, "=>* buffer(N) such that N > 1", "N"):
        print("found N =", value)
    for formula in ("[] bounded", "[] <> empty"):
        print(formula, "holds" if maudlin.holds(initial, formula) else "fails")
    maudlin.call("free", maudlin.handle)


if __name__ == "__main__":
    main()
