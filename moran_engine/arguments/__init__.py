"""The paper's arguments, carried out on a run."""
