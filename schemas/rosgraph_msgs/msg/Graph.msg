rosgraph_msgs/Node[] nodes
