"""Validated parts and problems, exact numbers and distributions."""
