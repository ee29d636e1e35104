vehicle_interfaces/Header header
int8 dir
float32 pwm
int8 parking
