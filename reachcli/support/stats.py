"""What a call did."""


class Stats:
    """Pass one as `stats=` and the call fills it in. Counts add up over several calls.

    `work` is the number of arcs that searches looked at, and `rounds` the longest chain of their
    steps that wait for each other. They compare breadth-first search, the published methods and
    Spark, and stay None for all else. `details` holds what only some methods report.
    """

    def __init__(self) -> None:
        self.method: str | None = None
        self.threads = 0
        self.rounds: int | None = None
        self.work: int | None = None
        self.aborts = 0
        self.details: dict[str, int | float | str | bool] = {}

    def _count(self, rounds: int, work: int) -> None:
        self.rounds, self.work = (self.rounds or 0) + rounds, (self.work or 0) + work

    def __repr__(self) -> str:
        return f"Stats({', '.join(f'{name}={value!r}' for name, value in vars(self).items())})"
