import numpy as np
import pandas as pd
import pytest

from fdrcore import analyze_table
from fdrcore.charts.boxes import ranges_of_box
from fdrcore.charts.views import draw_view
from fdrcore.export.images import build_figure
from tests.samples import healthy


def gwas(names, positions):
    table = pd.DataFrame({"chr": names, "pos": positions, "p": healthy(len(names))})
    return analyze_table(table.sample(frac=1, random_state=0).to_csv(index=False).encode())


@pytest.mark.parametrize(
    "order",
    [
        "1 2 10 X Y MT",
        "LG1 LG2 LG10",
        "I II IV V IX X XI XVI Mito",
        "I II III IV V X MtDNA",
        "V X XI",
        "2L 2R 3L",
    ],
)
def test_chromosomes_stand_in_their_natural_order(order):
    names = order.split()
    study = gwas(np.repeat(names, 2), [100, 1100] * len(names))
    genome = study.prepared.genome
    assert genome.names == names
    places = pd.Series(genome.place, study.table.table.chr.to_numpy()).groupby(level=0)
    assert (places.max() - places.min() == 1000).all()
    assert places.mean()[names].tolist() == pytest.approx(genome.centres)
    assert np.diff(genome.centres) == pytest.approx(1000 + 4 * len(names))


def test_a_lone_chromosome_is_drawn_by_position():
    study = gwas(["chr7"] * 40, 5_000_000 + 1000 * np.arange(40))
    spec = draw_view("manhattan", study).to_vega_lite()
    assert sorted(spec["datasets"]["table0"].x) == sorted(study.table.numbers("pos"))
    assert spec["layer"][0]["encoding"]["x"]["title"] == "Position on chromosome 7"
    box, offset = (5_009_500, 5_012_500), study.prepared.genome.offset
    ranges = ranges_of_box("manhattan", study.groups[0], box, None, genome_offset=offset)
    rows = study.narrowed(within=ranges, any_verdict=True).shortlist.rows
    assert sorted(study.table.numbers("pos")[rows]) == [5_010_000, 5_011_000, 5_012_000]


def test_short_scaffolds_are_gathered():
    names = ["1", "1", "2", "2", *(f"scaffold{at}" for at in range(600))]
    study = gwas(names, [1, 10**7, 1, 10**6, *[5] * 600])
    assert study.prepared.genome.names == ["1", "2", "other"]
    assert len(set(study.prepared.genome.place[4:])) == 600
    assert "“other” holds 600 short scaffolds" in build_figure("manhattan", study).caption
