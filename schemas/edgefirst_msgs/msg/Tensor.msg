# An array of any rank, whose bytes are in its planes or in the memory of its producer.

uint8 STORAGE_MEMORY=0
uint8 STORAGE_SHM=1
uint8 STORAGE_DMA_BUF=2
uint8 STORAGE_IOSURFACE=3
uint8 STORAGE_PBO=4
uint8 STORAGE_CUDA=5
uint8 STORAGE_D3D11_TEXTURE=6

uint8 DTYPE_U8=0
uint8 DTYPE_I8=1
uint8 DTYPE_U16=2
uint8 DTYPE_I16=3
uint8 DTYPE_U32=4
uint8 DTYPE_I32=5
uint8 DTYPE_U64=6
uint8 DTYPE_I64=7
uint8 DTYPE_F16=8
uint8 DTYPE_F32=9
uint8 DTYPE_F64=10

uint32 storage_kind  # One of the STORAGE_ constants.
uint32 pid  # The process that holds the handles.
int32 fence_fd -1  # A descriptor in that process to wait on before reading, or -1.
uint32 dtype  # One of the DTYPE_ constants.
int32 quant_axis -2  # -2 if not quantised, -1 for one scale, or else the axis that has a scale for each index.
uint64[] shape  # Counts pixels in an image, so take byte sizes from the planes.
int64[] strides  # In bytes. Empty means dense and row-major.
float32[] quant_scales
int32[] quant_zero_points
string format  # A pixel format such as "NV12", or empty.
string color_space  # Empty if unknown, as are the next three.
string color_transfer
string color_encoding
string color_range
TensorPlane[] planes
