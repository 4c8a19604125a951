"""Pixels as a PNG file.

Pillow tries four filters on every row, which doubles the time and gains nothing on a chart's flat colours.
"""

import struct
import zlib

import numpy as np

from awarenet.arrays import Array

_INCHES_A_METRE = 39.3701


def encoded(rgba: Array, dpi: int) -> bytes:
    height, width = rgba.shape[:2]
    rows = np.zeros((height, 1 + 3 * width), np.uint8)  # each starts with a zero, for no filter
    for channel in range(3):
        rows[:, 1 + channel :: 3] = rgba[..., channel]
    dots = round(dpi * _INCHES_A_METRE)
    chunks = [
        b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0),  # eight bits each of red, green and blue
        b"pHYs" + struct.pack(">IIB", dots, dots, 1),
        b"IDAT" + zlib.compress(rows.data, 1),
        b"IEND",
    ]
    framed = (struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)
