"""The parameter of Table 1 that trades work for rounds."""

from ...support.arguments import whole_number

# On deep graphs this leaves a few percent of a plain search's rounds, for under 1 kB a vertex.
DEFAULT_RHO = 64


def checked_rho(rho: int | None, n: int) -> int:
    """Check rho and cap it at n.

    At 1 a method is close to a plain search, and at n to the closure.
    """
    return min(DEFAULT_RHO if rho is None else whole_number("rho", rho, least=1), max(n, 1))
