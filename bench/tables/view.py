"""`reach view`: how soon a neighbourhood appears, and whether answers stay right under load."""

import json
import os
import random
import shutil
import subprocess
import threading
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from itertools import count, pairwise
from pathlib import Path
from statistics import median
from typing import Any
from urllib.parse import urlsplit

import numpy as np
import pyarrow as pa
from pyarrow import csv
from scipy.sparse import csgraph, csr_array

import reachcli

from .. import families
from ..context import Bench
from ..harness import REACH, require
from ..page import Row, Table

SIZE, SAMPLES = 1_000_000, 31
CLIENTS, SECONDS, SOURCES = 8, 60, 4

# The milliseconds from a change of the address to the first frame after the new drawing's.
IN_PAGE = """
const [label, done] = arguments, start = performance.now();
new MutationObserver((_, observer) => {
  observer.disconnect();
  requestAnimationFrame(() => setTimeout(() => done(performance.now() - start)));
}).observe(document.getElementById("canvas"), { childList: true });
location.hash = `open=${label}`;
"""


@contextmanager
def serving(file: Path) -> Iterator[str]:
    command = [*REACH, "view", "-q", "--timeout", "60", file]  # eight clients crowd two cores
    with subprocess.Popen(command, stdout=subprocess.PIPE) as server:
        try:
            yield server.stdout.readline().decode().strip()
            require(server.poll() is None, "the server has ended")
        finally:
            server.terminate()


def ask(url: str, question: str, **parameters: object) -> dict[str, Any]:
    with closing(HTTPConnection(urlsplit(url).netloc)) as line:
        line.request("POST", f"/api/{question}", json.dumps(parameters))
        answer = json.load(line.getresponse())
    require("error" not in answer, f"{question} {parameters}: {answer.get('error')}")
    return answer


def in_page(url: str, labels: list[str]) -> float:
    from tests.view.browser import chromium

    with chromium.start() as driver:
        driver.get(url)
        while not driver.find_elements("css selector", ".node"):
            time.sleep(0.05)
        return median(driver.execute_async_script(IN_PAGE, label) for label in labels) / 1000


def neighbours(bench: Bench) -> Table:
    has_browser = shutil.which("chromedriver")
    rows: list[Row] = []
    for case in bench.cases(["git", "git-hashes"], SIZE):
        scc = bench.race({"scc": bench.reach("scc", case)})["scc"].seconds
        graph = reachcli.read(case.file)
        labels = [str(graph.labels[v]) for v in random.Random(0).sample(range(graph.n), SAMPLES)]
        with serving(case.file) as url:
            seconds = []
            for label in labels:
                start = time.perf_counter()
                answer = ask(url, "drawing", open=label)
                seconds.append(time.perf_counter() - start)
                require({"label": label} in answer["vertices"], "the vertex is not drawn")
            found = [median(seconds), in_page(url, labels) if has_browser else None]
        cells = [f"{1000 * each:.0f} ({each / scc:.2f})" if each else "" for each in found]
        rows.append([case.name, f"{1000 * scc:.0f}", *cells])
    bench.notes.append(f"for the neighbours, the median of {SAMPLES} random vertices")
    bench.notes += [] if has_browser else ["the page is left out, since Chromium is not installed"]
    header = ["Milliseconds (share of `scc`)", "`reach scc`", "SVG from the API", "In the page"]
    return Table(header, rows)


class Known:
    """A graph as the bytes of an edge list, and SciPy's distances from a few of its vertices."""

    def __init__(self, n: int, tails: np.ndarray, heads: np.ndarray) -> None:
        self.n, self.matrix = n, csr_array((np.ones(len(tails)), (tails, heads)), (n, n))
        self.sources = [n * k // SOURCES for k in range(SOURCES)]
        self.hops = csgraph.dijkstra(self.matrix, indices=self.sources, unweighted=True)
        sink, style = (
            pa.BufferOutputStream(),
            csv.WriteOptions(include_header=False, delimiter="\t"),
        )
        csv.write_csv(pa.table({"a": tails, "b": heads}), sink, style)
        self.text = sink.getvalue().to_pybytes()

    def agrees(self, question: str, source: int, targets: list[int], answer: Any) -> bool:
        hops = self.hops[self.sources.index(source)]
        if question == "pairs":
            return answer["reaches"] == np.isfinite(hops[targets]).tolist()
        if question == "set":
            ids = np.flatnonzero(np.isfinite(hops))
            return (answer["count"], answer["vertices"]) == (len(ids), [*map(str, ids[:100])])
        if question == "path":
            path = [*map(int, answer["path"])]
            if not np.isfinite(hops[targets[0]]):
                return not path
            ends = path[:1] + path[-1:] == [source, targets[0]]
            return ends and len(path) == hops[targets[0]] + 1 and self.has([*pairwise(path)])
        labels = [int(vertex["label"]) for vertex in answer["vertices"]]
        arcs = [(labels[tail], labels[head]) for tail, head in answer["arcs"]]
        return any(targets[0] in arc for arc in arcs) and self.has(arcs)

    def has(self, arcs: list[tuple[int, int]]) -> bool:
        return not arcs or bool(self.matrix[tuple(np.array(arcs).T)].all())


def clients(bench: Bench) -> Table:
    """Two graphs on the same labels take turns, so a version's parity tells which one answered."""
    n, tails, heads = families.make("git", bench.scaled(SIZE))
    shuffled = np.random.default_rng(0).permutation(n)
    graphs = Known(n, shuffled[tails], shuffled[heads]), Known(n, tails, heads)
    file, draft = bench.scratch / "graph.tsv", bench.scratch / "draft"
    file.write_bytes(graphs[1].text)
    seconds, over, written = max(SECONDS * bench.scale, 3), threading.Event(), 1

    def client(url: str, seed: int) -> Counter[str]:
        draw, tally = random.Random(seed), Counter()
        while not over.is_set():
            source, targets = draw.choice(graphs[0].sources), draw.choices(range(n), k=20)
            questions = {
                "set": {"expression": f"from({source})", "limit": 100},
                "path": {"source": source, "target": targets[0]},
                "pairs": {"pairs": [[source, target] for target in targets]},
                "drawing": {"open": targets[0]},
            }
            question, least = draw.choice([*questions]), written
            answer = ask(url, question, **questions[question])
            known = graphs[answer["version"] % 2]
            require(known.agrees(question, source, targets, answer), f"a wrong {question}")
            require(answer["stale"] or answer["version"] >= least, "an old answer passed for new")
            tally.update(["answers", *["stale"] * bool(answer["stale"])])
        return tally

    with serving(file) as url, ThreadPoolExecutor(CLIENTS) as pool:
        running = [pool.submit(client, url, seed) for seed in range(CLIENTS)]
        end = time.monotonic() + seconds
        try:
            for version in count(2):
                text, in_place = graphs[version % 2].text, version % 3 == 0
                with open(file if in_place else draft, "wb", buffering=0) as target:
                    middle = text.index(b"\n", len(text) // 2) + 1
                    target.write(text[:middle])
                    time.sleep(0.7)  # the first half alone is a graph too
                    target.write(text[middle:])
                if not in_place:
                    os.replace(draft, file)
                written = version
                while ask(url, "info")["version"] < version:
                    time.sleep(0.05)
                if time.monotonic() > end:
                    break
        finally:
            over.set()
        tally = sum((each.result() for each in running), Counter())
    bench.note_sizes(SIZE)
    bench.notes.append(f"{seconds:g} s; each answer agrees with SciPy, or the run fails")
    header = ["Family", "Clients", "Times replaced", "Right answers", "Of those, marked stale"]
    return Table(header, [["git", CLIENTS, written - 1, f"{tally['answers']:,}", tally["stale"]]])
