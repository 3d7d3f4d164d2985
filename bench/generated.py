"""Benchmarks whose text depends on a size."""

from collections.abc import Callable
from pathlib import Path

HERE = Path(__file__).resolve().parent

# With a range of 15, each of these hears all the others.
POINTS = [(0, 0), (4, 0), (4, 3), (0, 3), (8, 6), (2, 7), (9, 1), (6, 9),
          (10, 4), (1, 10), (6, 4), (10, 9), (7, 2), (3, 5), (4, 10), (0, 6)]


def modules_of(name: str) -> str:
    """A benchmark without its commands."""
    return (HERE / f"{name}.maude").read_text().partition("\nred ")[0] + "\n"


def histogram(size: int) -> str:
    return modules_of("map-histogram") + f"red checksum(fill({size}, 1, empty), 0) .\n"


def wider_histogram(size: int) -> str:
    """The number of keys grows with the number of updates."""
    return histogram(size).replace("50021", str(size // 6 | 1))


def merge_sort(size: int) -> str:
    return modules_of("list-sort") + f"red digest(mergeSort(numbers({size}, 7, nil)), 0) .\n"


def equations(size: int) -> str:
    lines = ["fmod MANY is", "protecting NAT .", "vars X Y : Nat .",
             "op f0 : Nat Nat -> Nat .", "eq f0(X, Y) = X + Y ."]
    for i in range(1, size):
        lines += [f"op f{i} : Nat Nat -> Nat .", f"eq f{i}(X, Y) = f{i // 2}(Y + {i}, X * 2) ."]
    return "\n".join([*lines, "endfm", f"red f{size - 1}(1, 2) .", ""])


def long_list(size: int) -> str:
    elements = " ".join(str(i * 7919 % 1000) for i in range(size))
    return f"set show command off .\nred in NAT-LIST : size({elements}) .\n"


def queue_lock_states() -> str:
    return modules_of("queue-lock") + "search { nil | crowd(8) } =>* S:System such that false .\n"


def lmst(nodes: int) -> str:
    points = " ".join(f"point({x}, {y})" for x, y in POINTS[:nodes])
    return (f"load pals-lmst\ndefine in LMST : lmst('NETWORK, {points}, 15) .\n"
            "set verbose on .\nred in NETWORK : modelCheck(init, described?) .\n")


# Each with the smaller of its two sizes.
SCALING: dict[str, tuple[Callable[[int], str], int]] = {
    "map updates": (histogram, 300_000),
    "map updates and keys": (wider_histogram, 300_000),
    "merge sort": (merge_sort, 100_000),
    "parsing equations": (equations, 5_000),
    "parsing a list": (long_list, 100_000),
}
