"""The one table editor, and the forms and lists built like it."""
