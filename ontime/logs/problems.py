"""How a log is refused, or read with a doubt."""

import shlex
from collections.abc import Iterable, Mapping

from ontime.errors import InputError, OntimeWarning
from ontime.text.formatting import printable

Fix = Mapping[str, str | int | list[str]]  # the values of options, by the name of the argument


class LogWarning(OntimeWarning):
    """A log was read, but something in it speaks against the trace."""


class Refusal(InputError):
    """A log needs more options. `problem` ends with the case in which `fix` is right.

    >>> print(Refusal("it has two devices. To read one", {"where": ["device=node a"]}))
    it has two devices. To read one, add --where 'device=node a'
    """

    def __init__(self, problem: str, fix: Fix) -> None:
        super().__init__(problem, fix)
        self.problem, self.fix = problem, fix

    def __str__(self) -> str:
        return printable(f"{self.problem}, add {as_typed(self.fix)}")


def as_typed(fix: Fix) -> str:
    """The options as they are typed in a shell."""
    words = []
    for name, values in fix.items():
        for value in values if isinstance(values, list) else [values]:
            words += [f"--{name.replace('_', '-')}", *([] if value is True else [str(value)])]
    return shlex.join(words)


def listing(items: Iterable[str], most: int = 8) -> str:
    """
    >>> listing("abcd", most=2)
    'a, b and 2 more'
    """
    items = list(items)
    return ", ".join(items[:most]) + (f" and {len(items) - most:,} more" * (len(items) > most))
