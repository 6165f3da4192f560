"""How large things may get."""

MAX_REALISATION_SIZE = 2_000
MAX_BATCH_SIZE = 10_000
MAX_THEORY_SIZE = 1_000_000
MAX_SELECTION = 1_000.0
MAX_MUTATION = 1_000.0
# The arrows and marks that one run may be expected to have: kept, and in a batch.
MAX_KEPT_EVENTS = 20_000_000
MAX_COUNTED_EVENTS = 10**10
MAX_SEED = 2**64 - 1
MAX_RUNS = 10**15
MAX_FILE_BYTES = 2 * 1024**3
