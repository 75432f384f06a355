"""PDFs, and whatever is first made into one, as dots, type and strokes."""
