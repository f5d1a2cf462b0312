"""AASHTO LRFD, 2nd edition (1998): what differs from the 10th, on that edition's machinery."""
