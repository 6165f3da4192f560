"""The formats, one to a module. A new one is a subclass of `Format`, listed in `registry`."""
