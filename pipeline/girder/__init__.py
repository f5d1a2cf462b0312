"""The two-girder bridge: its shell model, its checks, its prices and its search."""
