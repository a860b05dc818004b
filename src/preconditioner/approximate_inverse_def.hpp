#pragma once

#include "Ifpack2RSAI_ApproximateInverse.hpp"
#include "preconditioner/engine.hpp"
#include "tpetra/tpetra_inverse.hpp"

namespace Ifpack2RSAI {

template <class MatrixType>
class OneLevelEngine final : public PreconditionerEngine<MatrixType> {
 public:
  using Base = PreconditionerEngine<MatrixType>;
  using typename Base::Crs;
  using typename Base::MapPointer;
  using typename Base::SC;
  using typename Base::Source;
  using typename Base::Vectors;

  Statistics compute(const Source& A, const MapPointer& range, const MapPointer& domain,
                     const Parameters& parameters) override {
    return inverse_.compute(A, range, domain, parameters.inverse);
  }
  int stamp() const override { return inverse_.stamp(); }
  void forget() override { inverse_ = {}; }

  void apply(const Vectors& X, Vectors& Y, Teuchos::ETransp mode, SC alpha,
             SC beta) const override {
    inverse_.apply(X, Y, mode, alpha, beta);
  }
  void describeEntries(Teuchos::FancyOStream& out) const override {
    matrix()->describe(out, Teuchos::VERB_EXTREME);
  }

  const Teuchos::RCP<const Crs>& matrix() const { return inverse_.matrix(); }

 private:
  TpetraInverse<Crs> inverse_;
};

template <class MatrixType>
ApproximateInverse<MatrixType>::ApproximateInverse(Method method,
                                                   const Teuchos::RCP<const MatrixType>& A)
    : PreconditionerBase<MatrixType>(std::make_unique<OneLevelEngine<MatrixType>>(),
                                     defaultsOf(method), A) {}

template <class MatrixType>
auto ApproximateInverse<MatrixType>::getApproximateInverse() const
    -> Teuchos::RCP<const typename PreconditionerBase<MatrixType>::crs_matrix_type> {
  const PreconditionerEngine<MatrixType>& engine = this->computedEngine("getApproximateInverse");
  return static_cast<const OneLevelEngine<MatrixType>&>(engine).matrix();
}

}  // namespace Ifpack2RSAI
