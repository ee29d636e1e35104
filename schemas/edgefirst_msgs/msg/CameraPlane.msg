# Where one plane of a CameraFrameV3 is: behind a descriptor, or in this message.

int32 fd -1  # The buffer's descriptor in the producer. -1 if the bytes are in data.
uint32 offset
uint32 stride  # Bytes a row.
uint32 size  # Bytes allocated.
uint32 used  # Bytes filled.
uint8[] data
