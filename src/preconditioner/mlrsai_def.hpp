#pragma once

#include "Ifpack2_MLRSAI.hpp"
#include "preconditioner/engine.hpp"
#include "tpetra/tpetra_hierarchy.hpp"

namespace Ifpack2RSAI {

template <class MatrixType>
class MultilevelEngine final : public PreconditionerEngine<MatrixType> {
 public:
  using Base = PreconditionerEngine<MatrixType>;
  using typename Base::Crs;
  using typename Base::MapPointer;
  using typename Base::SC;
  using typename Base::Source;
  using typename Base::Vectors;

  Statistics compute(const Source& A, const MapPointer& range, const MapPointer& domain,
                     const Parameters& parameters) override {
    // Patterns that were chosen under other settings would keep the new ones from holding.
    Parameters shaping = parameters;
    shaping.levels.reuse = Reuse::none;
    const std::string shape = describeSettings(shaping);
    LevelSettings levels = parameters.levels;
    if (shape != std::exchange(lastShape_, shape)) levels.reuse = Reuse::none;
    return hierarchy_.compute(A, range, domain, parameters.inverse, levels);
  }
  int stamp() const override { return hierarchy_.stamp(); }
  void forget() override { hierarchy_ = {}; }

  void apply(const Vectors& X, Vectors& Y, Teuchos::ETransp mode, SC alpha,
             SC beta) const override {
    hierarchy_.apply(X, Y, mode, alpha, beta);
  }
  void describeEntries(Teuchos::FancyOStream& out) const override { hierarchy_.describe(out); }

 private:
  TpetraHierarchy<Crs> hierarchy_;
  std::string lastShape_;
};

}  // namespace Ifpack2RSAI

template <class MatrixType>
Ifpack2::MLRSAI<MatrixType>::MLRSAI(const Teuchos::RCP<const MatrixType>& A)
    : Ifpack2RSAI::PreconditionerBase<MatrixType>(
          std::make_unique<Ifpack2RSAI::MultilevelEngine<MatrixType>>(),
          Ifpack2RSAI::multilevelDefaults(), A) {}
