"""Permute a square matrix to block triangular form.

Examples:
  reach btf system.mtx --count  # how many smaller systems it falls into
  reach btf system.mtx -o order.csv

Prints `row column block` for each position on the diagonal. With the rows and the columns in that
order, the diagonal is full, no entry lies below the blocks, and no block can be split. Blocks are
numbered from 0. If no order fills the diagonal, it names the structural rank and exits with 1.

Each arc is an entry, with its tail as the row and its head as the column. A zero that a Matrix
Market file stores does not count as an entry.
"""

from ...algorithms.triangular import block_triangular_form
from ...io.printing.columns import Column
from ...support.errors import SingularMatrixError
from ...support.records import flag
from ..answers import Rows, number
from ..command import command
from ..job import Job


@command(writes="table", excludes=[("keep_zeros", "drop_zeros")])
def run(
    job: Job,
    count: bool = flag("Print only the number of blocks."),
    keep_zeros: bool = flag("Count the stored zeros as entries too."),
) -> bool:
    graph = job.inputs.matrix(keep_zeros)
    try:
        rows, columns, offsets = block_triangular_form(graph, **job.common)
    except SingularMatrixError as error:
        return job.no_result(str(error))
    if count:
        job.output.write(number(len(offsets) - 1))
    else:
        cells = Column(rows, graph.labels), Column(columns, graph.labels), Column(runs=offsets)
        job.output.write(Rows(["row", "column", "block"], [cells]))
    return True
