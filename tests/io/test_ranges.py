"""tests/spark compares ranges with the local reader. Here is what they rely on."""

import pickle

import pytest

from reachcli import InputError
from reachcli.io.ranges import is_open_quote
from tests.io.reading import graph_of


@pytest.mark.parametrize(
    ("text", "expected"), [('a\tb\n"c\td\n', True), ("a\tb\nc\td\tis never closed\n", False)]
)
def test_an_open_quote_is_told_by_its_code_and_not_by_words(text, expected):
    with pytest.raises(InputError, match="is never closed") as caught:
        graph_of(text)
    assert is_open_quote(pickle.loads(pickle.dumps(caught.value))) == expected
