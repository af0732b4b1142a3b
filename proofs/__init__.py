"""The claims about the model, one file for each result. They install as `exactrlv.proofs`."""
