"""A package, so that the browser is closed again before other tests run."""
