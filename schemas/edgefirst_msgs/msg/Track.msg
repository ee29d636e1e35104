# Follows one object from frame to frame.

string id  # A UUID, or empty for an object that is not tracked.
int32 lifetime  # 1 for an object that is not tracked.
builtin_interfaces/Time created
