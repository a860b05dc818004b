#pragma once

#include <Teuchos_ParameterList.hpp>

namespace Ifpack2RSAI {

/// Adds the keys of our preconditioners to the list that Stratimikos checks "Ifpack2 Settings"
/// against. Their values are checked later, by the preconditioner.
void addValidParameters(Teuchos::ParameterList& list);

}  // namespace Ifpack2RSAI
