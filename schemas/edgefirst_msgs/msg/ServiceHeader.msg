# Precedes the request and the reply of a ROS service that is called directly over Zenoh.

int64 guid  # Identifies the client.
uint64 seq  # Pairs a reply with its request.
