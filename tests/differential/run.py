#!/usr/bin/env python3
"""Compares Maudlin with Maude on random modules.

Each seed gives one signature and about a hundred commands. Normal forms, sorts, sets of solutions
and state counts must agree. The order of solutions need not; how often it does is reported.
"""

from __future__ import annotations

import argparse
import re
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from random import Random

import cases
import programs
from algebra import Algebra
from cases import Group

FLAGS = ["-no-banner", "-no-advise", "-no-wrap", "-no-ansi-color", "-batch"]
MARKER = "parse 1234567 ."
MARKER_OUTPUT = "NzNat: 1234567\n"


@dataclass(frozen=True)
class Answer:
    summary: str  # the result of a reduction, or the number of states
    solutions: tuple[frozenset[str], ...]


@dataclass
class Outcome:
    counts: Counter[tuple[str, str]] = field(default_factory=Counter)  # by topic and verdict
    reports: list[str] = field(default_factory=list)


def generate(seed: int, topics: list[str]) -> tuple[str, list[Group]]:
    random = Random(seed)
    algebra = Algebra(random)
    makers = [cases.matches] * 6 + [cases.solutions] * 4 + [cases.searches] * 3
    makers += [cases.first_solution] * 2
    makers += [cases.classifiers, cases.memberships, cases.normal_forms]
    groups = [make(algebra) for make in makers]
    groups += [programs.updates(random), programs.simplifications(random)]
    groups += [programs.large_searches(random), programs.joins(random)]
    groups += [programs.sorted_lists(random), cases.rewrites(algebra)]
    return algebra.module(), [group for group in groups if not topics or group.topic in topics]


def script(base: str, groups: list[Group]) -> str:
    parts = [base]
    for number, group in enumerate(groups):
        parts.append(group.module(f"CASE{number}"))
        parts += [f"{command}\n{MARKER}\n" for command in group.commands]
    return "".join(parts)


def read_answer(output: str) -> Answer:
    blocks = re.split(r"^(?:Solution|Matcher) \d+.*$", output, flags=re.MULTILINE)
    solutions = tuple(
        frozenset(re.findall(r"^(?:.* --> |Matched portion = ).*$", block, re.MULTILINE))
        for block in blocks[1:]
    )
    summaries = re.findall(r"^(?:result .*|states: \d+|No match)", output, re.MULTILINE)
    return Answer(summaries[-1] if summaries else "", solutions)


def execute(program: list[str], text: str, seconds: float) -> list[Answer]:
    """The answers, as far as the program got."""
    try:
        output = subprocess.run(
            program + FLAGS, input=text.encode(), capture_output=True, timeout=seconds
        ).stdout
    except subprocess.TimeoutExpired as expired:
        output = expired.stdout or b""
    return [read_answer(part) for part in output.decode().split(MARKER_OUTPUT)[:-1]]


def judge(group: Group, expected: Answer, found: Answer | None) -> str:
    if found is None:
        return "differ"
    if found.summary != expected.summary or set(found.solutions) != set(expected.solutions):
        matched_alike = ("ask" in found.summary) == ("ask" in expected.summary)
        return "order" if not group.confluent and matched_alike else "differ"
    in_order = list(dict.fromkeys(found.solutions)) == list(dict.fromkeys(expected.solutions))
    return "same" if in_order else "order"


def describe(answer: Answer | None, other: Answer | None, verdict: str) -> str:
    if answer is None:
        return "no answer"
    hidden = set(other.solutions) if other is not None and verdict == "differ" else set()
    shown = ["; ".join(sorted(lines)) for lines in answer.solutions if lines not in hidden]
    return " | ".join([answer.summary, *shown])[:600]


def check_seed(seed: int, options: argparse.Namespace) -> Outcome:
    base, groups = generate(seed, options.topic)
    text = script(base, groups)
    commands = [(group, command) for group in groups for command in group.commands]
    expected = execute([options.maude], text, options.timeout / 10)
    outcome = Outcome()
    for group, _ in commands[len(expected):]:
        outcome.counts[group.topic, "skipped"] += 1
    runs = {
        mode: execute([options.bin, f"--native={mode}"], text, options.timeout)
        for mode in options.native.split(",")
    }
    for index, ((group, command), wanted) in enumerate(zip(commands, expected)):
        results = []
        for mode, answers in runs.items():
            found = answers[index] if index < len(answers) else None
            results.append((judge(group, wanted, found), mode, found))
        verdict, mode, found = min(results, key=lambda result: result[0])
        outcome.counts[group.topic, verdict] += 1
        if verdict == "differ" or (verdict == "order" and options.show_order):
            axioms = re.findall(r"op ([pqr]) : Any Any -> Any \[(.*)\]", base)
            statements = [line for line in group.statements if re.match("c?(eq|rl|mb) ", line)]
            outcome.reports.append(
                "\n  ".join(
                    [f"{verdict}: seed {seed}, --native={mode}, {axioms}", *statements[-6:]]
                    + [command, f"Maude:   {describe(wanted, found, verdict)}"]
                    + [f"Maudlin: {describe(found, wanted, verdict)}"]
                )
            )
        if found is None:
            break
    return outcome


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bin", default="build/maudlin")
    parser.add_argument("--maude", default="maude")
    parser.add_argument("--cases", type=int, default=10000, help="how many commands to compare")
    parser.add_argument("--seed", type=int, default=1, help="the first seed")
    parser.add_argument("--native", default="off,always", help="the modes to run Maudlin in")
    parser.add_argument("--topic", action="append", default=[], help="only cases of this topic")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--timeout", type=float, default=300, help="seconds for one seed")
    parser.add_argument("--show-order", action="store_true", help="report other orders too")
    parser.add_argument("--print", action="store_true", help="print the first seed's script")
    return parser.parse_args()


def main() -> int:
    options = parse_arguments()
    if options.print:
        print(script(*generate(options.seed, options.topic)))
        return 0
    counts: Counter[tuple[str, str]] = Counter()
    seed = options.seed
    compared = 0
    with ThreadPoolExecutor(options.jobs) as pool:
        while compared < options.cases and sum(counts.values()) < 2 * options.cases:
            seeds = range(seed, seed + options.jobs)
            for outcome in pool.map(lambda next_seed: check_seed(next_seed, options), seeds):
                counts += outcome.counts
                for report in outcome.reports:
                    print(report, flush=True)
            seed += options.jobs
            compared = sum(count for (_, verdict), count in counts.items() if verdict != "skipped")
    verdicts = ["same", "order", "differ", "skipped"]
    print(f"{'':10}" + "".join(f"{verdict:>9}" for verdict in verdicts))
    for topic in sorted({topic for topic, _ in counts}):
        print(f"{topic:10}" + "".join(f"{counts[topic, verdict]:9}" for verdict in verdicts))
    differing = sum(count for (_, verdict), count in counts.items() if verdict == "differ")
    print(f"{compared} cases from seeds {options.seed} to {seed - 1}: {differing} differ")
    return 1 if differing > 0 or compared < options.cases else 0


if __name__ == "__main__":
    sys.exit(main())
