uint8 GEAR_PARK=0
uint8 GEAR_REVERSE=1
uint8 GEAR_NEUTRAL=2
uint8 GEAR_DRIVE=3

vehicle_interfaces/Header header
uint8 gear
int16 steering
int16 pedal_throttle
int16 pedal_brake
int16 pedal_clutch
uint8 button
uint8 func
