import shlex

import pytest

from fdrcore.cli.flags import flag_words, options_from_flags
from fdrcore.cli.parser import build_parsers
from fdrcore.options import changed_options
from fdrcore.reading.options import ColumnOptions
from fdrcore.stats.settings import Settings
from fdrcore.study.contrasts.question import ContrastQuestion
from fdrcore.study.shortlist_filter import ShortlistFilter

PARSER, COMMANDS = build_parsers()


@pytest.mark.parametrize(
    "options",
    [
        Settings(method="holm", pi0="storey", bins=12, drop_missing=False, n_tests=500),
        ColumnOptions(p_columns=("-a", "b c"), label_column="", pairs_once=True),
        ShortlistFilter(min_effect=1.5, names=("-x", "y"), within=(("z", -3.0, 2.0),)),
        ContrastQuestion(contrasts=("KO", "drug"), signs="opposite", flip=("drug",)),
    ],
    ids=lambda options: type(options).__name__,
)
def test_options_come_back_from_their_flags(options):
    arguments = PARSER.parse_args(["compare", "a.csv", *flag_words(changed_options(options))])
    assert options_from_flags(type(options), arguments) == options


@pytest.mark.parametrize("command", [PARSER, *COMMANDS], ids=lambda command: command.prog)
def test_the_help_names_each_value_and_ends_with_examples_that_parse(command):
    flags, _, examples = command.format_help().partition("\nexamples:\n")
    assert "VALUE" not in flags
    assert len(examples.splitlines()) >= 2
    for example in examples.splitlines():
        assert example.strip().startswith(command.prog)
        PARSER.parse_args(shlex.split(example)[1:])
