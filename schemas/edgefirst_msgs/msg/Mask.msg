# Segmentation scores for each pixel. The class of a pixel is its channel with the highest score.

uint32 height
uint32 width
uint32 length  # Always 1. Work out the number of channels from the size of the decompressed mask.
string encoding  # Empty, or "zstd" if mask is compressed.
uint8[] mask  # Row-major: height, width, channel.
bool boxed  # Whether this is the mask of one object, in the order of the model's boxes.
