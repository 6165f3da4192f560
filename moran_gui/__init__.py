"""The window, the pictures and the commands. Nothing here is a public Python interface."""
