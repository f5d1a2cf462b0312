"""The cheapest rectangular reinforced-concrete section for a moment (Fujii)."""
