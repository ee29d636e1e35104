# The results of one run of a model, and how long each stage took.

std_msgs/Header header
builtin_interfaces/Duration input_time
builtin_interfaces/Duration model_time
builtin_interfaces/Duration output_time
builtin_interfaces/Duration decode_time
Box[] boxes
Mask[] masks
