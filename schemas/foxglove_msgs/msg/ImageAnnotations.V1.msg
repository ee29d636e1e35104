# ImageAnnotations as EdgeFirst sends it, without timestamp or metadata.

CircleAnnotationV1[] circles
PointsAnnotationV1[] points
TextAnnotationV1[] texts
