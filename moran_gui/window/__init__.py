"""The window. `control` changes the state; `widgets` and `dialogs` show it."""
