import random
import re

from reachcli.core.run import Run
from reachcli.graph.labels import TextLabels
from reachcli.select import patterns

PIECES = [*"aab..()()^$|", r"\.", r"\d", r"\W", "[^.]", "[]a]", r"[a\]]", "é", r"\b", "(?:", r"\$"]
REPEATS = ["", "", "", "", "*", "+", "?", "*?", "+?", "??", "*+", "{2}", "{1,2}", "{2,}?", "{,1}"]


def test_captures_are_those_of_re(threads):
    rng, plain = random.Random(0), 0
    labels = ["".join(rng.choices("aaabb..1]$é\n\udcff", k=rng.randint(1, 6))) for _ in range(80)]
    labels += ["a" * 40, "ab.1" * 9]
    for _ in range(1200):
        pieces = rng.choices(PIECES, k=rng.randint(0, 5))
        pieces = [piece + rng.choice(REPEATS) * (piece not in "(^$") for piece in pieces]
        pieces.insert(rng.randint(0, len(pieces)), f"({rng.choice(PIECES)}+)" * rng.randint(0, 1))
        try:
            regex = re.compile("".join(pieces))
        except re.error:
            continue
        plain += patterns._plain(regex.pattern) is not None
        matches = [regex.search(label) for label in labels]
        groups = [(match.groups() or [match[0]]) if match else [] for match in matches]
        expected = [next((each for each in found if each is not None), "") for found in groups]
        arguments = Run(threads), TextLabels.of(labels), regex
        assert list(patterns.captures(*arguments)) == expected, regex
        assert patterns.found(*arguments).tolist() == list(map(bool, matches)), regex
    assert plain > 200
