# One detected object. In an image, its centre and size are fractions of the frame, from 0 to 1.

float32 center_x
float32 center_y
float32 width
float32 height
string label
float32 score
float32 distance
float32 speed
Track track
