"""The lightest rib for a two-hinged arch, after Kobayashi, Sugino, Yagi and Miike."""
