string name
rosgraph_msgs/InterfaceType type
rosgraph_msgs/QoSProfile qos
