from fdrcore import analyze_table, compare_contrasts
from fdrcore.export.lists import list_names
from fdrcore.export.ranking import build_ranking

FLOATS = b"entrez_id,log2FC,p\n37750.0,2,0.001\n,1,0.002\n1e+05,-1,0.003\n512.0,0.1,0.9"
WHOLE = b"entrez_id,log2FC,p\n100000,-2,0.001\n512,1,0.7\n37750,1,0.003"


def test_they_match_whole_numbers():
    study = compare_contrasts({"A": FLOATS, "B": WHOLE})
    assert sorted(list_names(study, study.column("selected"))) == ["100000", "37750"]


def test_lists_rankings_and_searches_use_the_whole_number():
    study = analyze_table(FLOATS)
    assert list_names(study, study.column("selected")) == ["37750", "100000"]
    assert list(build_ranking(study, study.groups[0]).scores) == ["37750", "512", "100000"]
    for data, typed, row in ((FLOATS, "37750", 0), (FLOATS, "37750.0", 0), (WHOLE, "37750.0", 2)):
        assert analyze_table(data, names=[typed]).shortlist.rows.nonzero()[0].tolist() == [row]


def test_masses_keep_their_decimals():
    study = analyze_table(b"feature,p\n264.0,0.001\n169.12,0.002\n80.5,0.9", label_column="feature")
    assert list_names(study, study.column("selected")) == ["264.0", "169.12"]
