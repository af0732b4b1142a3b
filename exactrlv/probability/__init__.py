"""The fast road: waiting times and the distribution of N_l by each method."""
