uint8 UNIT_TEMP_CELSIUS=0
uint8 UNIT_TEMP_FAHRENHEIT=1
uint8 UNIT_PRESS_MBAR=0
uint8 UNIT_PRESS_HPA=4

vehicle_interfaces/Header header
uint8 unit_type # Bit flags.
float32 temperature
float32 relative_humidity
float32 pressure
