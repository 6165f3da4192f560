"""Web pages: Python records timed scenes, and the player in resources/player shows them."""
