# What a pilot's head-up display shows.

std_msgs/Header header
float32 airspeed
float32 groundspeed
int16 heading
float32 throttle
float32 altitude
float32 climb
