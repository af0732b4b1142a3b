"""Formulas and the certificate checker."""
