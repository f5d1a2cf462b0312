"""An arch rib's sections and the worst placing of its loads, in any consistent units."""
