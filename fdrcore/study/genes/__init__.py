"""One test for each gene, where the table's rows are its probes, transcripts or the like."""
