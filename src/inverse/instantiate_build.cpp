#include "core/scalar_types.hpp"
#include "inverse/build_inverse_def.hpp"

namespace Ifpack2RSAI {

#define INSTANTIATE(Scalar)                                                         \
  template Built<Scalar> buildInverse(const MatrixSource<Scalar>&, const Settings&, \
                                      const Reusable<Scalar>*);
IFPACK2RSAI_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace Ifpack2RSAI
