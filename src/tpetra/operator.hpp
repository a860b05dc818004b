#pragma once

#include <Tpetra_CrsMatrix.hpp>

#include "core/array.hpp"

namespace Ifpack2RSAI {

template <class Crs>
using ScalarOf = typename Crs::impl_scalar_type;
template <class Crs>
using MapPointer = Teuchos::RCP<const typename Crs::map_type>;
template <class Crs>
using VectorsOf = Tpetra::MultiVector<typename Crs::scalar_type, typename Crs::local_ordinal_type,
                                      typename Crs::global_ordinal_type, typename Crs::node_type>;
template <class Crs>
using OperatorOf = Tpetra::Operator<typename Crs::scalar_type, typename Crs::local_ordinal_type,
                                    typename Crs::global_ordinal_type, typename Crs::node_type>;

/// Whether our kernels can work on its vectors in place.
template <class Crs>
inline constexpr bool isOnOurSpace = std::is_same_v<typename Crs::execution_space, ExecutionSpace>;

/// The base of our operators. In apply(), X and Y lie apart, and have no gaps between columns.
template <class Crs>
class Operator : public OperatorOf<Crs> {
 public:
  Operator(MapPointer<Crs> domain, MapPointer<Crs> range)
      : domain_(std::move(domain)), range_(std::move(range)) {}

  MapPointer<Crs> getDomainMap() const final { return domain_; }
  MapPointer<Crs> getRangeMap() const final { return range_; }
  bool hasTransposeApply() const final { return true; }

 private:
  MapPointer<Crs> domain_, range_;
};

}  // namespace Ifpack2RSAI
