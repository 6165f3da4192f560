"""From a scene to pixels and files."""
