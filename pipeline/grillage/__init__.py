"""The plastic collapse load of a grillage (Kurata and Sonoda)."""
