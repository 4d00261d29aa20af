"""Joins engines, index, solver and formats into the jobs that the API, commands and window share."""
