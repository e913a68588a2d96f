from fdrcore import analyze_table


def test_chromosomes_are_numbered_in_their_order():
    study = analyze_table(b"chr,pos,p\n10,5,0.1\n2,5,0.5\nX,7,0.9\n2,9,0.3")
    assert study.prepared.genome.chromosome.tolist() == [1, 0, 2, 0]
