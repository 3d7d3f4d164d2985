"""Finding files, and reading them as people save them."""

from support import ProgramTest

CLEAN = """*** Café prices
fmod CAFÉ is protecting STRING .
  op _×_ : Nat Nat -> Nat .
  eq M:Nat × N:Nat = M:Nat * N:Nat .
endfm
red 6 × 7 .
red length("né") .
red 6 × x .
red 1 .
"""


class Encodings(ProgramTest):
    def test_every_form_gives_the_clean_result(self) -> None:
        forms = [CLEAN.encode(name) for name in
                 ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "latin-1")]
        forms += [CLEAN.replace("\n", "\r\n").encode(), CLEAN.replace("\n", "\r").encode(),
                  CLEAN.replace("\n", "\r\n").encode("utf-16"), CLEAN.rstrip().encode(),
                  CLEAN.replace(" ", "\N{NO-BREAK SPACE}").encode(),
                  CLEAN.replace(" ", "\N{NO-BREAK SPACE}").encode("cp1252")]
        for number, form in enumerate(forms):
            with self.subTest(number):
                for run in (self.maudlin(self.write("f", form)), self.maudlin(typed=form)):
                    self.assertEqual(run.results, ["42", "3", "1"])
                    self.assertRegex(run.errors, r"^\S+:8:9: error: ")
                    self.assertEqual(run.errors.count("error: "), 1)

    def test_a_binary_file_gets_one_message(self) -> None:
        run = self.maudlin(self.write("f", b"\x7fELF\x02\x01\x01" + bytes(9) + bytes(range(256))))
        self.assertEqual(run.status, 1)
        self.assertRegex(run.errors, r"^[^\n]*it is not a text file\n$")


class Finding(ProgramTest):
    def test_paths_with_spaces(self) -> None:
        self.write("my work/part one.maude", "red 1 .")
        run = self.maudlin("my work/part one", typed='load my work/part one.maude\n'
                           'load "my work/part one" \nload my\\ work/part\\ one *** why\n'
                           'cd my work\nload part one .\npwd\n')
        self.assertEqual((run.results, run.errors), (["1"] * 5, ""))
        self.assertIn(f"\n{self.folder}/my work\n", run.output)

    def test_a_file_loads_from_its_own_folder(self) -> None:
        self.write("a/main.maude", "load ../b/lib\nload near\neof\nred 0 .")
        self.write("a/near.maude", "red 2 .")
        self.write("b/lib/other", "")
        self.write("b/lib.maude", "load near\n")
        self.write("b/near.maude", "red 1 .")
        self.write("near.maude", "red 3 .")
        self.assertEqual(self.maudlin("a/main", "near").results, ["1", "2", "3"])

    def test_a_file_wins_over_maude_lib_and_that_over_the_library(self) -> None:
        self.environment["MAUDE_LIB"] = f"/nowhere::{self.folder}/lib"
        self.write("lib/term-order.maude", "red 1 .")
        self.assertEqual(self.maudlin("term-order").results, ["1"])
        self.write("term-order.maude", "red 2 .")
        self.assertEqual(self.maudlin("term-order").results, ["2"])

    def test_in_names_what_it_reads(self) -> None:
        self.write("a.maude", "***> a heading\nfmod A is endfm\nin b\n")
        self.write("b.maude", "view V from TRIV to A is sort Elt to Bool . endv ---> done")
        lines = self.maudlin(typed="in a\n").output.splitlines()
        self.assertEqual(lines[1::2], ["***> a heading", "fmod A", "view V", "---> done"])
        self.assertEqual(self.maudlin(typed="load a\n").output, "Bye.\n")

    def test_sload_reads_a_file_once(self) -> None:
        self.write("a.maude", "sload a\nred 1 .")
        run = self.maudlin(typed="sload a\nsload ./a.maude\nload a\n")
        self.assertEqual((run.results, run.errors), (["1", "1"], ""))

    def test_loading_a_file_again_gives_no_advice(self) -> None:
        self.write("a.maude", "fmod A is endfm")
        self.write("b.maude", "fmod A is endfm")
        self.assertEqual(self.maudlin("a", typed="load a\n").errors, "")
        self.assertIn("replaces the earlier module 'A'", self.maudlin("a", "a", "b").errors)

    def test_a_cycle_is_named_and_broken(self) -> None:
        self.write("a.maude", "load b\nred 1 .")
        self.write("b.maude", "load a\nred 2 .")
        run = self.maudlin("a.maude")
        self.assertEqual((run.status, run.results), (1, ["2", "1"]))
        self.assertIn("b.maude:1:1: error: load cycle: a.maude loads b.maude loads a.maude\n",
                      run.errors)
