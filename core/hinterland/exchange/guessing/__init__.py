"""Working out what somebody else's sheets mean.

A sheet's columns are profiled by their values (`profile`), and its headings are read with the trade's words
(`vocabulary`, `clues`). Each table declares the `layout` in which people keep it. `columns` matches a sheet to one
layout, and `sheets` chooses the layout. The rows then go into a `draft` of the scenario, where what they imply is
created. Whatever is in doubt becomes a question, which `answers` settle and `memory`
keeps for the next file.
"""
