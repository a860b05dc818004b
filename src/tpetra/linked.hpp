#pragma once

#include "prepare/fixed_rows.hpp"
#include "tpetra/assembly.hpp"

namespace Ifpack2RSAI {

/// An operator plus the symmetric matrix of some links.
template <class Crs>
class Linked final : public Operator<Crs> {
 public:
  using SC = typename Crs::scalar_type;
  using Vectors = VectorsOf<Crs>;

  Linked(const Teuchos::RCP<const OperatorOf<Crs>>& op, const Array<Link>& links)
      : Operator<Crs>(op->getDomainMap(), op->getRangeMap()),
        op_(op),
        links_(viewOf<Links>(links)) {}

  void apply(const Vectors& X, Vectors& Y, Teuchos::ETransp mode, SC alpha,
             SC beta) const override {
    op_->apply(X, Y, mode, alpha, beta);
    const auto x = X.getLocalViewDevice(Tpetra::Access::ReadOnly);
    const auto y = Y.getLocalViewDevice(Tpetra::Access::ReadWrite);
    const Links links = links_;
    const ScalarOf<Crs> factor = alpha;
    Kokkos::parallel_for(
        "Ifpack2RSAI::addLinks",
        Kokkos::RangePolicy<typename Crs::execution_space>(0, links.extent(0)),
        KOKKOS_LAMBDA(std::size_t l) {
          const auto weight = factor * static_cast<typename Crs::mag_type>(links(l).weight);
          for (std::size_t c = 0; c < x.extent(1); ++c) {
            y(links(l).fixed, c) += weight * x(links(l).free, c);
            y(links(l).free, c) += weight * x(links(l).fixed, c);
          }
        });
  }

  void describe(Teuchos::FancyOStream& out, Teuchos::EVerbosityLevel level) const override {
    op_->describe(out, level);
  }

 private:
  using Links = Kokkos::View<Link*, typename Crs::device_type>;

  Teuchos::RCP<const OperatorOf<Crs>> op_;
  Links links_;
};

}  // namespace Ifpack2RSAI
