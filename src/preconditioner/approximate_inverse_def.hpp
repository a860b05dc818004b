#pragma once

#include "Ifpack2RSAI_ApproximateInverse.hpp"
#include "preconditioner/engine.hpp"
#include "preconditioner/parameters.hpp"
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

  explicit OneLevelEngine(Method method) : method_(method), settings_(defaultSettings(method)) {}

  std::string name() const override { return nameOf(method_); }
  void setParameters(const Teuchos::ParameterList& list) override {
    settings_ = withParameters(method_, settings_, list);
  }
  Teuchos::ParameterList validParameters() const override {
    return Ifpack2RSAI::validParameters(method_);
  }
  std::string settingsText() const override { return describeSettings(method_, settings_); }

  Statistics compute(const Source& A, const MapPointer& range, const MapPointer& domain) override {
    return inverse_.compute(A, range, domain, settings_);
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
  Method method_;
  Settings settings_;
  TpetraInverse<Crs> inverse_;
};

template <class MatrixType>
ApproximateInverse<MatrixType>::ApproximateInverse(Method method,
                                                   const Teuchos::RCP<const MatrixType>& A)
    : PreconditionerBase<MatrixType>(std::make_unique<OneLevelEngine<MatrixType>>(method), A) {}

template <class MatrixType>
auto ApproximateInverse<MatrixType>::getApproximateInverse() const
    -> Teuchos::RCP<const typename PreconditionerBase<MatrixType>::crs_matrix_type> {
  const PreconditionerEngine<MatrixType>& engine = this->computedEngine("getApproximateInverse");
  return static_cast<const OneLevelEngine<MatrixType>&>(engine).matrix();
}

}  // namespace Ifpack2RSAI
