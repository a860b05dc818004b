#pragma once

// Reading the values of a Teuchos::ParameterList in the many forms that files give them.

#include <Teuchos_ParameterEntry.hpp>

#include <optional>
#include <string>

namespace Ifpack2RSAI {

/// In lower case, without blanks at its ends.
std::string canonical(const std::string& text);

/// From any arithmetic type but bool, or from a string that is a number and nothing else.
std::optional<double> numberIn(const Teuchos::ParameterEntry& entry);

std::optional<std::string> textIn(const Teuchos::ParameterEntry& entry);

/// The shortest text that reads back as the number.
std::string shortest(double number);

/// The value as the user wrote it, for messages.
std::string shown(const Teuchos::ParameterEntry& entry);

/// Levenshtein's distance.
std::size_t editDistance(const std::string& a, const std::string& b);

}  // namespace Ifpack2RSAI
