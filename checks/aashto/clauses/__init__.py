"""One pure function per clause, over arrays, with the specification's symbols as arguments.

Any consistent units serve unless a function says otherwise. Stresses and moments are magnitudes.
The web is D x tw, the compression flange bfc x tfc, and Dc the depth of web in compression.
"""
