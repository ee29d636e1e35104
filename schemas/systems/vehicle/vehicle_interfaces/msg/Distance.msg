uint8 UNIT_MICRO=0
uint8 UNIT_MILLI=1
uint8 UNIT_CENTI=2
uint8 UNIT_METER=3

vehicle_interfaces/Header header
uint8 unit_type 1
float32 min
float32 max
float32 distance
