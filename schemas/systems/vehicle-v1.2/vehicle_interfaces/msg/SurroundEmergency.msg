# Front, back, left, right, front-left, front-right, back-left, back-right. Negative means unused.
float32[8] emergency_percentages [-1, -1, -1, -1, -1, -1, -1, -1]
float32 lifetime_ms 500
