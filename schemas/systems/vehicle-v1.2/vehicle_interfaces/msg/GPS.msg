uint8 UNIT_DMM=0
uint8 UNIT_DD=1
uint8 GPS_NONE=0
uint8 GPS_SPP=1
uint8 GPS_DGPS=2
uint8 GPS_FIXED=4
uint8 GPS_FLOAT=5

vehicle_interfaces/Header header
uint8 unit_type
uint8 gps_status
float64 latitude
float64 longitude
float64 altitude
