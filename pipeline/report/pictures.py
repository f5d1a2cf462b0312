"""A picture of a shell mesh, coloured by a field. It is a raster: as SVG it would be megabytes."""

import io
from base64 import b64encode
from dataclasses import dataclass

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import to_hex
from PIL import Image, ImageDraw

from checks.arrays import Array

_PIXELS = (1900, 760)  # at most; twice what a page shows, which smooths the edges
_MARGIN = 8
_TURN, _TILT = np.radians(38), np.radians(20)
_LEVELS = 100  # then grey for plain elements; then all of them darker, for the edges; then white
_COLOURS = "YlOrRd"


@dataclass(frozen=True)
class Picture:
    source: str  # a data URL
    colours: tuple[str, ...]  # of its scale, from zero up


def mesh_picture(corners: Array, shares: Array) -> Picture:
    """`corners` is (elements, 4, 3), z up. `shares` run from 0 to 1; NaN draws an element plain."""
    across, up, away = np.moveaxis(corners @ _camera().T, -1, 0)
    flat = np.stack([across - across.min(), up.max() - up], axis=-1)
    flat *= (np.array(_PIXELS) / flat.max(axis=(0, 1))).min()
    width, height = np.ceil(flat.max(axis=(0, 1))).astype(int) + 2 * _MARGIN
    levels = np.where(np.isnan(shares), _LEVELS, np.rint(shares * (_LEVELS - 1))).astype(int)
    # Farthest first. Plain elements lie on top of the rest, as a deck does.
    order = np.lexsort((-away.mean(axis=1), np.isnan(shares)))

    fills = np.vstack([colormaps[_COLOURS](np.linspace(0, 1, _LEVELS))[:, :3], [0.88] * 3])
    palette = np.vstack([fills, 0.7 * fills, [1.0] * 3])
    image = Image.new("P", (width, height), len(palette) - 1)
    image.putpalette(np.rint(255 * palette).astype(np.uint8).tobytes())
    draw = ImageDraw.Draw(image)
    outlines = (flat + _MARGIN).reshape(-1, 8)[order].tolist()
    for outline, level in zip(outlines, levels[order].tolist(), strict=True):
        draw.polygon(outline, fill=level, outline=level + len(fills))
    buffer = io.BytesIO()
    image.save(buffer, "PNG")
    scale = tuple(to_hex(tuple(fill)) for fill in fills[:_LEVELS:11])
    return Picture(f"data:image/png;base64,{b64encode(buffer.getvalue()).decode()}", scale)


def _camera() -> Array:
    """Its rows point to the right of the picture, up it and into it."""
    right = np.array([np.cos(_TURN), np.sin(_TURN), 0])
    ahead, z = np.array([-np.sin(_TURN), np.cos(_TURN), 0]), np.array([0, 0, 1])
    cos, sin = np.cos(_TILT), np.sin(_TILT)
    return np.array([right, sin * ahead + cos * z, cos * ahead - sin * z])
