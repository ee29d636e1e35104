uint8 GPS_NONE=0
uint8 GPS_STABLE=1
uint8 GPS_RTK=2

vehicle_interfaces/Header header
uint8 gps_status
float32 latitude
float32 longitude
