uint8 version
uint8[32] value
