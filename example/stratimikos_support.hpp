#pragma once

#include <Stratimikos_DefaultLinearSolverBuilder.hpp>
#include <Teuchos_AbstractFactoryStd.hpp>
#include <Thyra_Ifpack2PreconditionerFactory.hpp>

#include "support.hpp"

namespace example {

/// Later releases of Stratimikos enable Ifpack2 themselves.
inline void enableIfpack2(Stratimikos::DefaultLinearSolverBuilder& builder) {
  const auto known = Stratimikos::DefaultLinearSolverBuilder().getValidParameters();
  if (known->sublist("Preconditioner Types").isSublist("Ifpack2")) return;
  builder.setPreconditioningStrategyFactory(
      Teuchos::abstractFactoryStd<Thyra::PreconditionerFactoryBase<double>,
                                  Thyra::Ifpack2PreconditionerFactory<Matrix>>(),
      "Ifpack2");
}

}  // namespace example
