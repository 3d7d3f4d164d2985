"""The native tier: when it starts a compiler, what it gives it, and life without one."""

import signal
import time

from support import PATIENCE, SPIN, ProgramTest, exchange

# Two functions that call each other last, so that the loop also crosses between the tiers.
LOOP = """fmod LOOP is pr STRING .
  ops secret*/name pong : Nat Nat String -> Nat . vars N K : Nat . var S : String .
  eq secret*/name(0, K, "secret text") = K .
  eq secret*/name(s N, K, S) = pong(N, K + N, S) .
  eq pong(N, K, S) = secret*/name(N, K rem 1000003, S) .
endfm
"""


def command(steps: int) -> str:
    return f'{LOOP}red secret*/name({steps}, 0, "secret text") .\n'


def answer(steps: int) -> list[str]:
    return [str(steps * (steps - 1) // 2 % 1000003)]


class NativeTest(ProgramTest):
    def use_compiler(self, script: str) -> None:
        """The script runs after the source has been appended to the file `seen`."""
        self.write("cc", f'#!/bin/sh\nfor last; do :; done\ncat "$last" >>"$HOME/seen"\n{script}\n')
        (self.folder / "cc").chmod(0o755)
        (self.folder / "a tmp").mkdir()
        self.environment["MAUDLIN_CC"] = str(self.folder / "cc")
        self.environment["TMPDIR"] = str(self.folder / "a tmp")

    def assert_nothing_is_left(self) -> None:
        self.assertEqual(list((self.folder / "a tmp").iterdir()), [])

    def test_a_short_command_starts_no_compiler(self) -> None:
        self.use_compiler('exec cc "$@"')
        self.assertEqual(self.maudlin(typed=command(1000)).results, answer(1000))
        self.assertFalse((self.folder / "seen").exists())

    def test_off_starts_no_compiler(self) -> None:
        self.use_compiler('exec cc "$@"')
        self.assertEqual(self.maudlin("--native=off", typed=command(10**6)).results, answer(10**6))
        self.assertFalse((self.folder / "seen").exists())

    def test_the_source_has_none_of_the_users_text_and_is_removed(self) -> None:
        self.use_compiler('exec cc "$@"')
        run = self.maudlin("--native=always", "--memory-limit", "64M", typed=command(10**7))
        self.assertEqual((run.status, run.results), (0, answer(10**7)))
        source = (self.folder / "seen").read_text()
        self.assertIn("maudlin_unit", source)
        self.assertNotRegex(source, "secret|pong|LOOP")
        self.assert_nothing_is_left()

    def test_a_failing_compiler_changes_nothing(self) -> None:
        self.use_compiler('echo broken; echo junk >"${last%.c}.so"')
        for mode in ("always", "auto"):
            run = self.maudlin(f"--native={mode}", typed=command(10**6))
            self.assertEqual((run.status, run.results, run.errors), (0, answer(10**6), ""))
        self.assert_nothing_is_left()

    def test_no_compiler_changes_nothing(self) -> None:
        self.environment["MAUDLIN_CC"] = str(self.folder / "missing")
        run = self.maudlin("--native=always", typed=command(1000))
        self.assertEqual((run.status, run.results, run.errors), (0, answer(1000), ""))

    def test_a_hanging_compiler_is_not_waited_for(self) -> None:
        self.use_compiler("exec sleep 1000")
        self.assertEqual(self.maudlin(typed=command(3 * 10**6)).results, answer(3 * 10**6))
        self.assert_nothing_is_left()

    def test_native_code_can_be_interrupted(self) -> None:
        self.use_compiler('cc "$@" && touch "$HOME/built"')
        child = self.start("--native=always")
        exchange(child, SPIN + "red 1 . red spin(0) .\n", "result")
        deadline = time.monotonic() + PATIENCE
        while not (self.folder / "built").exists() and time.monotonic() < deadline:
            time.sleep(0.02)
        time.sleep(0.2)
        child.send_signal(signal.SIGINT)
        exchange(child, "", "interrupted")
        self.assertIn("5", exchange(child, "red 2 + 3 .\n", "result"))
