"""rsai-bench: plans the runs, has rsai-measure make them, and does the arithmetic."""
