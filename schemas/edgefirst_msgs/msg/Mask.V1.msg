# Mask up to schemas 1.2.6, before it had boxed.

uint32 height
uint32 width
uint32 length  # Always 1. Work out the number of channels from the size of the decompressed mask.
string encoding  # Empty, or "zstd" if mask is compressed.
uint8[] mask  # Row-major: height, width, channel.
