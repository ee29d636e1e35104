# Model up to schemas 1.2.6, before its masks had boxed.

std_msgs/Header header
builtin_interfaces/Duration input_time
builtin_interfaces/Duration model_time
builtin_interfaces/Duration output_time
builtin_interfaces/Duration decode_time
Box[] boxes
MaskV1[] masks
