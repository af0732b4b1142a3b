"""Golden fixtures and audits."""
