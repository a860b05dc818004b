#include "multilevel/hierarchy_def.hpp"
#include "sparse/scalar_types.hpp"

namespace Ifpack2RSAI {

#define INSTANTIATE(Scalar)                                                               \
  template Hierarchy<Scalar> buildHierarchy(const MatrixSource<Scalar>&, const Settings&, \
                                            const LevelSettings&, const Hierarchy<Scalar>*);
IFPACK2RSAI_FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace Ifpack2RSAI
