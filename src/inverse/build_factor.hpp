#pragma once

#include "inverse/build_inverse.hpp"
#include "prepare/hermitian_form.hpp"

namespace Ifpack2RSAI {

/// The preconditioner is adjoint G.
template <class Scalar>
struct BuiltFactor {
  DistributedRows<Scalar> G;
  DistributedRows<Scalar> adjoint;  ///< G^H, times the signs of the diagonal of A.
  Array<double> energy;  ///< After a refresh, the last pivot of each row over its diagonal entry.
  Reusable<Scalar> reusable;
  Statistics statistics;  ///< Without the costs.
  Costs costs;
  std::optional<Defect> defect;  ///< Where set, G is of no use.
};

/// Rows of G that go on under other settings.
struct StiffRows {
  Array<char> isMarked;
  ColumnSettings settings;
};

/// Of a Hermitian A whose diagonal should have that sign. G starts from the pattern of `previous`,
/// unless that is null. Collective.
template <class Scalar>
BuiltFactor<Scalar> buildFactor(const SquareMatrix<Scalar>& A, double sign,
                                const ColumnSettings& settings, const Reusable<Scalar>* previous,
                                const std::optional<StiffRows>& stiff = std::nullopt);

}  // namespace Ifpack2RSAI
