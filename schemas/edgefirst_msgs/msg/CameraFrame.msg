# A camera frame, as schemas 4.x lay it out. FrameMapper reads the pixels.

std_msgs/Header header
uint64 seq
Tensor tensor
