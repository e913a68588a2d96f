import pytest

from fdrcore import InputError
from tests.samples import read

BODY = "a,1.5,0.001\nb,-2,0.04\nc,0.1,0.7\n"
TABLE = "gene,logFC,p\n" + BODY


@pytest.mark.parametrize(
    "option",
    ["header_row", "separator", "decimal", "encoding", "scale", "p_column", "label_column"],
)
def test_invalid_options_are_named(option):
    with pytest.raises(InputError, match=option):
        read(TABLE, **{option: "nonsense"})
