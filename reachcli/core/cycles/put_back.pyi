from ..arrays import Ids, Reals
from ..run import Run
from .order import Order
from .weighted import Weighted

def put_back(
    run: Run,
    graph: Weighted,
    order: Order,
    tails: Ids,
    heads: Ids,
    budget: int,
    floors: Reals | None = None,
) -> int: ...
