# The objects found in one input.

std_msgs/Header header
builtin_interfaces/Time input_timestamp
builtin_interfaces/Time model_time  # A duration, despite its type.
builtin_interfaces/Time output_time
Box[] boxes
