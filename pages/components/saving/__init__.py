"""Never losing an analysis: saving it as a file, and keeping it in the browser through a reload."""
