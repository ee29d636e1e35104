# One frame of radar samples, as a row-major array with named axes.

uint8 UNDEFINED=0
uint8 RANGE=1
uint8 DOPPLER=2
uint8 AZIMUTH=3
uint8 ELEVATION=4
uint8 RXCHANNEL=5
uint8 SEQUENCE=6

std_msgs/Header header
uint64 timestamp  # The sensor's own clock, in microseconds.
uint8[] layout  # What each axis is: one of this type's constants.
uint16[] shape  # The length of each axis. In a complex cube the last is already doubled.
float32[] scales  # The size of a bin on each axis. Up to radarpub 1.5.2: three, in another order.
int16[] cube
bool is_complex  # Whether the values are pairs: real, then imaginary.
