import io

import pytest

from fdrcore import InputError, read_pvalues
from tests.helpers.containers import TEXT


@pytest.mark.parametrize("given", ["no/such/file.csv", ".", 7, io.StringIO(TEXT)])
def test_sources_that_cannot_be_read(given):
    with pytest.raises(InputError, match=r"Cannot open|source must"):
        read_pvalues(given)
