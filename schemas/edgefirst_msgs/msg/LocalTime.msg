# A date and a time of day in some time zone.

std_msgs/Header header
Date date
builtin_interfaces/Time time  # Counted from the start of date.
int16 timezone  # Minutes from UTC.
