"""What a study's p-values test. Each kind of hypothesis is one file."""
