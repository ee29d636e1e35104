# A day in the calendar.

uint16 year
uint8 month
uint8 day
