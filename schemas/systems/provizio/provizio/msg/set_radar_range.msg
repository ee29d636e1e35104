# Asks a radar to change its range.
std_msgs/Header header
string serial_number # Picks the radar. If it is empty, header.frame_id does.
uint32 target_range
