"""Tradeoff curves and proven optima."""
