"""Truss members by the Japanese highway rules of about 1970, as Sugimoto (1972) used them."""
