# A tensor with its time and its place in a stream.

std_msgs/Header header
uint64 seq
Tensor tensor
