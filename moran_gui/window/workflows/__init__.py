"""Work that takes several dialogs: opening, saving, exporting, and lesson files."""
