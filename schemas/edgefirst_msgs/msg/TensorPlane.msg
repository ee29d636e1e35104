# Where one plane of a tensor is: behind a handle, or in this message.

int64 handle -1  # For a dma-buf, its descriptor in the producer. -1 if the bytes are in data.
uint64 offset
uint64 stride  # Bytes a row.
uint64 size  # Bytes allocated.
uint64 used  # Bytes filled.
uint64 modifier  # A DRM format modifier. 0 is linear.
uint8[] handle_bytes
uint8[] data
