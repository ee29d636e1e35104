# DmaBuffer as the EdgeFirst architecture document prints it. No known release sends this.

std_msgs/Header header
int32 pid  # The process that holds the buffer.
int32 fd  # The buffer's descriptor in that process.
uint32 width
uint32 height
string encoding  # A pixel format such as "rgb8" or "nv12".
uint32 size  # The size of the buffer in bytes.
