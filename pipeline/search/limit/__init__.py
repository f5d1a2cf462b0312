"""Limit analysis: the largest multiple of a load that forces within unit discs can balance."""
