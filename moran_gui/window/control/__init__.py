"""The application state, and all that changes it. Nothing here is a widget."""
