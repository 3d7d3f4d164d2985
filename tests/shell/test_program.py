"""Flags, exit statuses, limits and signals."""

import signal
import subprocess

from support import BINARY, SPIN, ProgramTest, exchange

LIGHT = """load model-checker
mod LIGHT is inc MODEL-CHECKER . ops on off : -> State . op lit : -> Prop .
  rl on => off . eq on |= lit = true . eq off |= lit = false . endm
"""


class Flags(ProgramTest):
    def test_files_come_before_standard_input(self) -> None:
        run = self.maudlin(self.write("a.maude", "red 1 ."), self.write("b.maude", "red 2 ."),
                           typed="red 3 .")
        self.assertEqual((run.status, run.results, run.errors), (0, ["1", "2", "3"], ""))
        self.assertTrue(run.output.endswith("\nBye.\n"))

    def test_an_error_gives_status_1_and_stops_nothing(self) -> None:
        run = self.maudlin("missing.maude", typed="red x .\nred 1 .\nquit\nred 2 .\n")
        self.assertEqual((run.status, run.results), (1, ["1"]))
        self.assertIn("cannot find the file 'missing.maude'", run.errors)
        self.assertIn("<stdin>:1:5: error: ", run.errors)

    def test_bad_usage_gives_status_2(self) -> None:
        for arguments, message in [
            (["--jsno"], "did you mean '--json'?"), (["-e"], "needs a value"),
            (["--threads", "0"], "from 1 to"), (["--native=yes"], "auto, off or always"),
            (["--memory-limit=lots"], "such as 500M"), (["--timeout=-1"], "positive"),
            (["--json=1"], "takes no value"),
        ]:
            run = self.maudlin(*arguments)
            self.assertEqual((run.status, run.output), (2, ""))
            self.assertIn(message, run.errors)

    def test_help_and_version(self) -> None:
        self.assertIn("--memory-limit SIZE", self.maudlin("--help").output)
        self.assertRegex(self.maudlin("--version").output, r"^maudlin \d+\.\d+\.\d+\n$")

    def test_e_runs_after_the_files_instead_of_standard_input(self) -> None:
        run = self.maudlin("-e", "red 2 .", self.write("a.maude", "red 1 ."), typed="red 3 .")
        self.assertEqual((run.status, run.results), (0, ["1", "2"]))

    def test_check_parses_but_evaluates_nothing(self) -> None:
        good = self.write("good.maude", SPIN + "red spin(0) .\nsearch spin(0) =>* N .\nshow all .")
        run = self.maudlin("--check", good)
        self.assertEqual((run.status, run.output, run.errors), (0, "", ""))
        for bad in ("red spun(0) .", "fmod A is op a : -> Bool . eq a = b . endfm"):
            self.assertEqual(self.maudlin("--check", good, self.write("bad", bad)).status, 1)

    def test_no_prelude(self) -> None:
        run = self.maudlin("-no-prelude", typed="red 1 .\nfmod A is sort Bool .\n"
                           "op true : -> Bool . endfm\nred true .\n")
        self.assertEqual(run.results, ["true"])
        self.assertEqual(run.errors.count("error: "), 1)

    def test_a_counterexample_can_give_status_3(self) -> None:
        light = self.write("light.maude", LIGHT)
        strict = "--fail-on-counterexample"
        for formula, flag, status in [("lit", strict, 0), ("[] lit", "-batch", 0),
                                      ("[] lit", strict, 3)]:
            run = self.maudlin(light, flag, "-e", f"red modelCheck(on, {formula}) .")
            self.assertEqual(run.status, status)

    def test_output_that_cannot_be_written_is_an_error(self) -> None:
        with open("/dev/full", "wb") as full:
            done = subprocess.run([BINARY, "-e", "red 1 ."], stdout=full, stderr=subprocess.PIPE)
        self.assertEqual(done.returncode, 1)
        self.assertIn(b"cannot write the output", done.stderr)


class Limits(ProgramTest):
    def test_timeout_ends_only_that_command(self) -> None:
        run = self.maudlin("--timeout", "1", typed=SPIN + "red spin(0) .\nred 1 .\n")
        self.assertEqual((run.status, run.results), (1, ["1"]))
        self.assertRegex(run.errors, r"^<stdin>:3:1: error: .*time")

    def test_memory_limit_ends_only_that_command(self) -> None:
        run = self.maudlin("--memory-limit=32M", typed="fmod A is pr STRING . var S : String .\n"
                           "op f : String -> String . eq f(S) = f(S + S) . endfm\n"
                           'red f("a") .\nred 1 .\n')
        self.assertEqual((run.status, run.results), (1, ["1"]))
        self.assertRegex(run.errors, r"^<stdin>:3:1: error: .*memory")

    def test_a_pipe_is_answered_line_by_line_and_can_be_interrupted(self) -> None:
        child = self.start()
        exchange(child, SPIN + "red spin(0) .\n", "reduce in SPIN")
        child.send_signal(signal.SIGINT)
        exchange(child, "", "error: interrupted")
        self.assertEqual(exchange(child, "red 1 + 1 .\n", "result"), "result NzNat: 2\n")
