# A camera frame, as schemas 3.1 to 3.5 lay it out. FrameMapper reads the pixels.

std_msgs/Header header
uint64 seq
uint32 pid  # The process that holds the descriptors, or 0 if every plane is inline.
uint32 width
uint32 height
string format  # A pixel format such as "NV12".
string color_space  # Empty if unknown, as are the next three.
string color_transfer
string color_encoding
string color_range
int32 fence_fd -1  # A descriptor in that process to wait on before reading, or -1.
CameraPlane[] planes
