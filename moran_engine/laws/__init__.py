"""Exact laws, their limit, and the evidence that counts give."""
