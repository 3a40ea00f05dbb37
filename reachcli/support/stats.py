"""What a call did."""


class Stats:
    """Pass one as `stats=` and the call fills it in. Counts add up over several calls.

    `rounds` is the longest chain of frontier steps that wait on each other, and `work` counts the
    arcs visited. `details` holds what only some methods report, such as `shortcuts`.
    """

    def __init__(self) -> None:
        self.method: str | None = None
        self.threads = 0
        self.rounds = 0
        self.work = 0
        self.aborts = 0
        self.details: dict[str, int | float | str | bool] = {}

    def __repr__(self) -> str:
        return f"Stats({', '.join(f'{name}={value!r}' for name, value in vars(self).items())})"
