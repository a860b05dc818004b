#pragma once

#include <map>

#include "Ifpack2RSAI_Parameters.hpp"
#include "method/settings.hpp"
#include "preconditioner/user_data.hpp"
#include "prepare/settings.hpp"

namespace Ifpack2RSAI {

/// One matrix M, the factor G, or a cycle.
enum class Form { inverse, factored, multilevel };

/// All that setParameters() has set.
struct Parameters {
  Method method = Method::rsai;
  Form form = Form::inverse;
  Settings inverse;
  LevelSettings levels;
  UserData userData;
  /// Keys that were ignored but look like misspellings, each with the key that is nearest.
  std::map<std::string, std::string> suspectKeys;

  bool isMultilevel() const { return form == Form::multilevel; }
};

Parameters defaultsOf(Method method);
Parameters factoredDefaults();
Parameters multilevelDefaults();

/// A key of MLRSAI that is not at its default and means nothing for G; or an empty string.
std::string keyThatGLacks(const Parameters& parameters);

/// As the factory knows it.
std::string nameOf(const Parameters& parameters);

/// The parameters, changed by what the list says. Throws std::invalid_argument for a bad key or
/// value.
Parameters withList(Parameters parameters, const Teuchos::ParameterList& list);

/// Every key of that preconditioner, with its default and its documentation.
Teuchos::ParameterList validParametersOf(const Parameters& parameters);

/// "epsilon: 0.3, c: 3, ...", with numbers that read back exactly.
std::string describeSettings(const Parameters& parameters);

/// The same, less what only says whether to reuse.
std::string shapingSettings(Parameters parameters);

/// Whether a set-up starts from what the last one left, which had those shaping settings.
bool wantsWhatWasKept(const Parameters& parameters, const std::string& lastSettings);

}  // namespace Ifpack2RSAI
