"""The study file of a girder: its keys, the rules between them, and its writers."""
