# Which ranges a radar has, and which it is using. The values are RadarRange's.
std_msgs/Header header
string serial_number
uint32[] supported_ranges
uint32 current_range
