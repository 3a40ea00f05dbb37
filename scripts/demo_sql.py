"""demo_sql.py HISTORY DATABASE: ask two questions by recursion and by the view, side by side."""

import sqlite3
import sys
import time
from itertools import zip_longest
from pathlib import Path

WALK = """\
WITH RECURSIVE reached(id) AS (
  SELECT :new UNION
  SELECT head FROM reached JOIN parents ON tail = id)
"""
QUESTIONS = {
    "How many ancestors has the newest commit, counting itself?": (
        WALK + "SELECT count(*) FROM reached",
        "SELECT count(*) FROM commits_closure\nWHERE tail = :new",
    ),
    "Is the oldest commit one of them?": (
        WALK + "SELECT 1 FROM reached WHERE id = :old LIMIT 1",
        "SELECT 1 FROM commits_closure\nWHERE tail = :new AND head = :old",
    ),
}

arcs = [line.split() for line in Path(sys.argv[1]).read_text().splitlines()]
commits = {"new": arcs[0][0], "old": arcs[-1][1]}
with sqlite3.connect(sys.argv[2]) as database:
    database.execute("CREATE TABLE parents(tail TEXT, head TEXT)")
    database.executemany("INSERT INTO parents VALUES (?, ?)", arcs)
    database.execute("CREATE INDEX parents_by_tail ON parents(tail, head)")

for question, queries in QUESTIONS.items():
    sides, answers = [], set()
    for query in queries:
        start = time.perf_counter()
        [(answer,)] = database.execute(query, commits).fetchall()
        milliseconds = 1000 * (time.perf_counter() - start)
        sides.append([f"{answer:,}, in {milliseconds:,.1f} ms, by", *query.splitlines()])
        answers.add(answer)
    print(f"\n{question}")
    for left, right in zip_longest(*sides, fillvalue=""):
        print(f"  {left:54}| {right}".rstrip())
    if len(answers) > 1:
        sys.exit("The answers differ.")
