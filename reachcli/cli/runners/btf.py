"""`reach btf`: the block triangular form, or the structural rank."""

from ...algorithms.triangular import block_triangular_form
from ...io.printing.columns import Column
from ...support.errors import SingularMatrixError
from ..answers import Table, number
from ..engines.local import LocalEngine
from ..inputs import Inputs
from ..output import Output
from ..report import Report


def run(
    engine: LocalEngine,
    inputs: Inputs,
    output: Output,
    report: Report,
    *,
    count: bool,
    keep_zeros: bool,
) -> bool:
    graph = inputs.matrix(keep_zeros)
    try:
        rows, columns, offsets = block_triangular_form(graph, **engine.common)
    except SingularMatrixError as error:
        output.discard()
        report.say(str(error))
        return False
    if count:
        output.write(number(len(offsets) - 1))
    else:
        cells = Column(rows, graph.labels), Column(columns, graph.labels), Column(runs=offsets)
        output.write(Table(["row", "column", "block"], [cells]))
    return True
