string name
rosgraph_msgs/Service send_goal
rosgraph_msgs/Service get_result
rosgraph_msgs/Service cancel_goal
rosgraph_msgs/Topic feedback
rosgraph_msgs/Topic status
