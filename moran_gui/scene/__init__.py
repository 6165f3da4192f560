"""Pictures as plain data: shapes, text and styles. No Qt, and no genetics."""
