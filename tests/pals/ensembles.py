"""Random ensembles, a simulator for them that does no rewriting, and their text in Maude."""

from dataclasses import dataclass
from random import Random

ENVIRONMENT = 0
Port = tuple[int, int]
Values = tuple[int, ...]


def tuple_sort(size: int) -> str:
    return "Tuple{" + ",".join(["Nat"] * size) + "}"


def tuple_module(size: int) -> str:
    return f"TUPLE[{size}]" + tuple_sort(size).removeprefix("Tuple")


def port_mappings(inputs: int, outputs: int) -> str:
    return " ".join([f"sort Di to {tuple_sort(inputs)} . sort Do to {tuple_sort(outputs)} .",
                     *(f"sort Di-{k + 1} to Nat ." for k in range(inputs)),
                     *(f"sort Do-{k + 1} to Nat ." for k in range(outputs))])


@dataclass
class Machine:
    """The next state and each output are affine in the inputs and the state."""

    modulus: int
    step: Values  # a weight for each input, one for the state, and a constant
    emit: list[Values]

    @property
    def inputs(self) -> int:
        return len(self.step) - 2

    def apply(self, weights: Values, inputs: Values, state: int) -> int:
        return sum(w * x for w, x in zip(weights, (*inputs, state, 1))) % self.modulus

    def module(self, name: str, suffix: str, sorts: tuple[str, str] | None) -> str:
        """Without a suffix, all machines use the same names for different things."""
        sizes = (self.inputs, len(self.emit))
        imports = [tuple_module(size) for size in sizes]
        di, do = sorts or map(tuple_sort, sizes)
        if sorts:
            imports = [f"{module} * (sort {tuple_sort(size)} to {sort})"
                       for module, size, sort in zip(imports, sizes, sorts)]
        names = [f"X{k}:Nat" for k in range(self.inputs)]

        def term(weights: Values) -> str:
            parts = (f"{w} * {x}" for w, x in zip(weights, [*names, "S:Nat", "1"]))
            return f"wrap{suffix}({' + '.join(parts)})"

        arguments = f"(({', '.join(names)}), S:Nat)"
        return f"""fmod {name} is
          pr {imports[0]} . pr {imports[1]} .
          op wrap{suffix} : Nat -> Nat .
          eq wrap{suffix}(N:Nat) = N:Nat rem {self.modulus} .
          op delta1{suffix} : {di} Nat -> Nat .
          op delta2{suffix} : {di} Nat -> {do} .
          eq delta1{suffix}{arguments} = {term(self.step)} .
          eq delta2{suffix}{arguments} = ({', '.join(map(term, self.emit))}) .
        endfm
        """


class Ensemble:
    def __init__(self, random: Random, count: int, ports: int, moduli: Values) -> None:
        self.machines: dict[int, Machine] = {}
        for number in range(1, count + 1):
            modulus, inputs = random.choice(moduli), random.randint(1, ports)
            rows = [tuple(random.randrange(1, modulus + 1) for _ in range(inputs + 2))
                    for _ in range(1 + random.randint(1, ports))]
            self.machines[number] = Machine(modulus, rows[0], rows[1:])
        readers = [(j, k + 1) for j, machine in self.machines.items()
                   for k in range(machine.inputs)]
        self.inputs = random.randint(1, min(ports, len(readers)))
        self.outputs = random.randint(1, ports)
        external = [(ENVIRONMENT, k + 1) for k in range(self.inputs)]
        writers = [(j, k + 1) for j, machine in self.machines.items()
                   for k in range(len(machine.emit))] + external
        self.wiring = {port: random.choice(writers) for port in readers}
        self.wiring.update(zip(random.sample(readers, self.inputs), external))
        self.latches = sorted({port for port in self.wiring.values() if port[0] != ENVIRONMENT})
        self.wiring.update({(ENVIRONMENT, k + 1): random.choice(writers)
                            for k in range(self.outputs)})
        self.initial = (0,) * (count + len(self.latches))

    def round(self, given: Values, state: Values) -> tuple[Values, Values]:
        """The next state, and what the environment receives."""
        external = {(ENVIRONMENT, k + 1): value for k, value in enumerate(given)}
        old = {**external, **dict(zip(self.latches, state[len(self.machines):]))}
        new, states = dict(external), []
        for j, machine in self.machines.items():
            inputs = tuple(old[self.wiring[j, k + 1]] for k in range(machine.inputs))
            states.append(machine.apply(machine.step, inputs, state[j - 1]))
            for k, weights in enumerate(machine.emit):
                new[j, k + 1] = machine.apply(weights, inputs, state[j - 1])
        return ((*states, *(new[port] for port in self.latches)),
                tuple(new[self.wiring[ENVIRONMENT, k + 1]] for k in range(self.outputs)))

    def reachable(self, choices: list[Values]) -> set[Values]:
        found, pending = {self.initial}, [self.initial]
        while pending:
            state = pending.pop()
            fresh = {self.round(given, state)[0] for given in choices} - found
            found |= fresh
            pending += fresh
        return found

    def features(self) -> set[str]:
        links = {(source[0], port[0]) for port, source in self.wiring.items()}
        present = {
            "fan-out": len(set(self.wiring.values())) < len(self.wiring),
            "self-loop": any((j, j) in links for j in self.machines),
            "feedback": any(i != j and i and j and (j, i) in links for i, j in links),
            "several outputs": len({j for j, _ in self.latches}) < len(self.latches)}
        return {name for name, there in present.items() if there}

    def description(self) -> str:
        """The module DESIGN, with `wiring` and `ensemble`, and the machines that it names."""
        def spell(port: Port) -> str:
            return f"({port[0] or 'e'},{port[1]})"

        wires = ", ".join(f"{spell(a)} |-> {spell(b)}" for a, b in self.wiring.items())
        members = ", ".join(f"{j} |-> 'SAME{j}" for j in self.machines)
        modules = [machine.module(f"SAME{j}", "", ("Di", "Do") if j % 2 else None)
                   for j, machine in self.machines.items()]
        return "".join(modules) + f"""fmod DESIGN is pr PALS .
          op wiring : -> Wiring . eq wiring = {wires} .
          op ensemble : -> Ensemble . eq ensemble = {members} .
        endfm
        """

    def instance(self) -> str:
        """The module INSTANCE, through `gensc` and views."""
        sizes = ", ".join(f"{j} |-> {machine.inputs} # {len(machine.emit)}"
                          for j, machine in self.machines.items())
        shape = f"({sizes}), {self.outputs} # {self.inputs}"
        lines = [f"define in DESIGN : theories({shape}) gensc({shape}, wiring) ."]
        for j, machine in self.machines.items():
            lines += [machine.module(f"OWN{j}", f"-{j}", None),
                      f"view V{j} from SM-{machine.inputs}-{len(machine.emit)} to OWN{j} is",
                      port_mappings(machine.inputs, len(machine.emit)), "sort S to Nat .",
                      f"op delta1 to delta1-{j} . op delta2 to delta2-{j} . endv"]
        views = "".join(f"V{j}," for j in self.machines)
        return "\n".join([
            *lines,
            f"fmod ENV is pr {tuple_module(self.inputs)} . pr {tuple_module(self.outputs)} . endfm",
            f"view Env from E-{self.outputs}-{self.inputs} to ENV is",
            port_mappings(self.outputs, self.inputs), "endv",
            f"fmod INSTANCE is inc SC{{{views}Env}} . endfm", ""])
