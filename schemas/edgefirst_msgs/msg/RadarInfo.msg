# The settings of a radar.

std_msgs/Header header
string center_frequency  # "low", "medium" or "high".
string frequency_sweep  # "ultra-short", "short", "medium" or "long".
string range_toggle  # "off", or two sweeps that alternate, such as "short-long".
string detection_sensitivity  # "low", "medium" or "high".
bool cube
