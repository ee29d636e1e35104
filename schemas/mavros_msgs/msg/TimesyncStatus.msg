# How far the autopilot's clock is from ours.

std_msgs/Header header
uint64 remote_timestamp_ns
int64 observed_offset_ns
int64 estimated_offset_ns
float32 round_trip_time_ms
