#pragma once

#include "Ifpack2RSAI_Parameters.hpp"
#include "prepare/settings.hpp"

namespace Ifpack2RSAI {

Settings defaultSettings(Method method);

/// The settings, changed by what the list says. Throws std::invalid_argument for a bad key or
/// value.
Settings withParameters(Method method, Settings settings, const Teuchos::ParameterList& list);

/// "epsilon: 0.3, c: 3, ...", with numbers that read back exactly.
std::string describeSettings(Method method, const Settings& settings);

}  // namespace Ifpack2RSAI
