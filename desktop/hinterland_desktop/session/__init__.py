"""The open project and all that views share: tables, undo, the verdict, the selection, work in threads."""
