"""Warnings about input that is legal but probably not meant. They need only tables, complete or not."""
