# Names a camera frame that stays in the memory of its producer. FrameMapper reads the pixels.

std_msgs/Header header
uint32 pid  # The process that holds the buffer.
int32 fd  # The buffer's descriptor in that process.
uint32 width
uint32 height
uint32 stride  # Bytes a row. Cameras up to 2.6.0 send the width in pixels here.
uint32 fourcc  # The pixel format, with its first character in the lowest byte.
uint32 length  # The size of the buffer in bytes, which may exceed that of the image.
