string name
rosgraph_msgs/TypeHash hash
