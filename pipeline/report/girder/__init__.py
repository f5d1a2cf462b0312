"""The results of a girder study or check."""
