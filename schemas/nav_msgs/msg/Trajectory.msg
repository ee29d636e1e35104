std_msgs/Header header
nav_msgs/TrajectoryPoint[] points
