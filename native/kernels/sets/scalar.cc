#include "kernels/sets/assemble.h"

namespace percept {

constinit const KernelSet kScalarSet = assemble<Scalar>("scalar");

}  // namespace percept
