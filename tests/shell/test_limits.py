"""Deep terms simply work, and a runaway ends its command alone."""

import resource
import subprocess
from pathlib import Path

from support import BINARY, PATIENCE, ProgramTest, Run

DEEP = """fmod DEEP is pr NAT .
  sort Chain . op end : -> Chain . op link : Chain -> Chain .
  ops count runaway : Nat -> Nat . op chain : Nat -> Chain . op hoard : Chain -> Chain .
  var N : Nat .
  eq count(0) = 0 . eq count(s N) = 1 + count(N) .
  eq chain(0) = end . eq chain(s N) = link(chain(N)) .
  eq runaway(N) = 1 + runaway(s N) .
  eq hoard(C:Chain) = hoard(link(C:Chain)) .
endfm
"""


class LimitTest(ProgramTest):
    def within_four_gigabytes(self, text: str, *flags: str) -> Run:
        if b"__asan_init" in Path(BINARY).read_bytes():
            self.skipTest("AddressSanitizer needs terabytes of address space")
        limit = 4_000_000 * 1024
        done = subprocess.run(
            [BINARY, *flags], input=text, capture_output=True, text=True, timeout=PATIENCE,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (limit, limit)))
        return Run(done.returncode, done.stdout, done.stderr)

    def test_recursion_five_million_deep(self) -> None:
        for mode in ("off", "always"):
            run = self.within_four_gigabytes(DEEP + "red count(5000000) .", f"--native={mode}")
            self.assertEqual((run.status, run.results), (0, ["5000000"]))

    def test_a_term_nested_300000_deep_is_read_compared_and_printed(self) -> None:
        term = "link(" * 300_000 + "end" + ")" * 300_000
        text = f"{DEEP}set show command off . red {term} == chain(300000) . red chain(300000) ."
        self.assertEqual(self.within_four_gigabytes(text, "-no-wrap").results, ["true", term])

    def test_a_path_of_two_million_states(self) -> None:
        run = self.within_four_gigabytes("""load model-checker
            mod PATH is inc MODEL-CHECKER . op at : Nat -> State . op done : -> Prop .
              crl at(N:Nat) => at(s N:Nat) if N:Nat < 2000000 .
              eq at(2000000) |= done = true .
            endm
            red modelCheck(at(0), <> done) .""")
        self.assertEqual((run.status, run.results), (0, ["true"]))

    def test_a_runaway_is_named_and_the_next_command_works(self) -> None:
        for mode in ("off", "always"):
            run = self.within_four_gigabytes(DEEP + "red runaway(0) . red count(3) .",
                                             f"--native={mode}")
            self.assertRegex(run.errors, r":10:1: error: recursion is too deep: .* 'runaway'")
            self.assertEqual((run.status, run.results), (1, ["3"]))

    def test_a_membership_that_runs_away_is_named(self) -> None:
        run = self.maudlin("--memory-limit", "64M", typed="""fmod M is pr NAT .
            sorts Good Any . subsort Good < Any . op step : Nat -> Any .
            cmb step(N:Nat) : Good if step(s N:Nat) : Good . endfm red step(0) .""")
        self.assertRegex(run.errors, r"error: .* 'step'")

    def test_the_memory_limit_holds_in_native_code(self) -> None:
        run = self.maudlin("--native=always", "--memory-limit", "64M",
                           typed=DEEP + "red hoard(end) . red count(3) .")
        self.assertRegex(run.errors, r"error: out of memory: .* 'hoard'")
        self.assertEqual((run.status, run.results), (1, ["3"]))
