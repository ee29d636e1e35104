uint8 UNIT_ANG=0
uint8 UNIT_DIST=1

vehicle_interfaces/Header header
uint8 unit_type
float32 min
float32 max
float32 center
float32 value
