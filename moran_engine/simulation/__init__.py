"""Making runs: single, conditioned, edited and in batches."""
