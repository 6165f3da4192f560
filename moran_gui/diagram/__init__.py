"""From a realisation and view options to a scene of plain shapes. No Qt."""
