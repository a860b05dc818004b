#include "preconditioner/parameter_values.hpp"

#include <algorithm>
#include <cctype>
#include <locale>
#include <numeric>
#include <sstream>
#include <vector>

namespace Ifpack2RSAI {
namespace {

// In the classic locale, whatever the application has chosen.
std::optional<double> parsed(const std::string& text) {
  std::istringstream in(text);
  in.imbue(std::locale::classic());
  double number = 0;
  if (in >> number && in.eof()) return number;
  return std::nullopt;
}

template <class... Types>
std::optional<double> arithmeticIn(const Teuchos::ParameterEntry& entry) {
  std::optional<double> number;
  ((entry.isType<Types>() && (number = static_cast<double>(Teuchos::getValue<Types>(entry)))), ...);
  return number;
}

}  // namespace

std::string canonical(const std::string& text) {
  const char* const blanks = " \t\r\n";
  std::string result = text.substr(std::min(text.size(), text.find_first_not_of(blanks)));
  result.erase(result.find_last_not_of(blanks) + 1);
  for (char& letter : result) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return result;
}

std::optional<std::string> textIn(const Teuchos::ParameterEntry& entry) {
  if (entry.isType<std::string>()) return Teuchos::getValue<std::string>(entry);
  if (entry.isType<const char*>()) return Teuchos::getValue<const char*>(entry);
  return std::nullopt;
}

std::optional<double> numberIn(const Teuchos::ParameterEntry& entry) {
  if (const auto text = textIn(entry)) return parsed(canonical(*text));
  return arithmeticIn<double, float, int, long, long long, short, unsigned, unsigned long,
                      unsigned long long>(entry);
}

std::string shortest(double number) {
  std::ostringstream out;
  out.imbue(std::locale::classic());
  for (int digits = 7; digits <= 17; ++digits) {
    out.str("");
    out.precision(digits);
    out << number;
    if (parsed(out.str()) == number) break;
  }
  return out.str();
}

std::string shown(const Teuchos::ParameterEntry& entry) {
  if (const auto text = textIn(entry)) return '"' + *text + '"';
  if (const auto number = numberIn(entry)) return shortest(*number);
  if (entry.isList()) return "a sublist";
  return "of type " + entry.getAny(false).typeName();
}

std::size_t editDistance(const std::string& a, const std::string& b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 0; j < b.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j] ? 0 : 1);
      diagonal = row[j + 1];
      row[j + 1] = std::min({replaced, row[j] + 1, row[j + 1] + 1});
    }
  }
  return row.back();
}

}  // namespace Ifpack2RSAI
