#pragma once

#include <Tpetra_MultiVector.hpp>
#include <Tpetra_Operator.hpp>

#include <functional>
#include <stdexcept>
#include <utility>

namespace Ifpack2RSAI::bench {

/// An operator that another library applies, to each rank's part of a vector in host memory.
class HostOperator final : public Tpetra::Operator<double> {
 public:
  using MapPointer = Teuchos::RCP<const Tpetra::Map<>>;
  using Action = std::function<void(const double* x, double* y)>;

  HostOperator(MapPointer map, Action action) : map_(std::move(map)), action_(std::move(action)) {}

  MapPointer getDomainMap() const override { return map_; }
  MapPointer getRangeMap() const override { return map_; }

  void apply(const Tpetra::MultiVector<double>& X, Tpetra::MultiVector<double>& Y,
             Teuchos::ETransp mode, double alpha, double beta) const override {
    if (mode != Teuchos::NO_TRANS || alpha != 1 || beta != 0) {
      throw std::logic_error("a HostOperator can only give Y = M X");
    }
    for (std::size_t j = 0; j < X.getNumVectors(); ++j) {
      action_(X.getData(j).get(), Y.getDataNonConst(j).get());
    }
  }

 private:
  MapPointer map_;
  Action action_;
};

}  // namespace Ifpack2RSAI::bench
