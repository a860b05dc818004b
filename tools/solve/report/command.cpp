#include "solve/report/command.hpp"

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <map>

#include "solve/driver/text.hpp"

namespace Ifpack2RSAI::cli {
namespace {

std::string quotedForShell(const std::string& word) {
  const auto isPlain = [](unsigned char c) {
    return std::isalnum(c) != 0 || contains("+,-./:=@_", std::string(1, static_cast<char>(c)));
  };
  if (std::all_of(word.begin(), word.end(), isPlain)) return word;
  std::string quoted;
  for (const char c : word) quoted += c == '\'' ? "'\\''" : std::string(1, c);
  return '\'' + quoted + '\'';
}

/// The key of KEY=VALUE without its prefix, which may be left out.
std::string bareKeyOf(const std::string& assignment) {
  const std::string key = lowerCase(assignment.substr(0, assignment.find('=')));
  return trimmed(key.substr(key.find(':') + 1));
}

/// For --set, the flag that stands for its key, if there is one.
std::string plainFlagOf(const Argument& given) {
  const std::map<std::string, std::string> flags = {{"epsilon", "--epsilon"},
                                                    {"c", "--c"},
                                                    {"lmax", "--lmax"},
                                                    {"prec type", "--prec"},
                                                    {"solver type", "--solver"},
                                                    {"maximum iterations", "--max-iterations"},
                                                    {"convergence tolerance", "--tolerance"}};
  const auto known = given.flag == "--set" ? flags.find(bareKeyOf(given.value)) : flags.end();
  return known == flags.end() ? given.flag : known->second;
}

bool isSuperseded(const Argument& given, const Advice& advice) {
  const std::string flag = plainFlagOf(given);
  if (std::count(advice.supersedes.begin(), advice.supersedes.end(), flag) > 0) return true;
  if (flag == "--set") return contains(advice.options, concat(' ', bareKeyOf(given.value), '='));
  return !flag.empty() && contains(advice.options + ' ', flag + ' ');
}

}  // namespace

std::string launcherOf(const std::string& program, int ranks) {
  if (const char* script = std::getenv("RSAI_SOLVE_COMMAND")) return script;
  return (ranks > 1 ? concat("mpirun -n ", ranks, ' ') : "") + quotedForShell(program);
}

std::string commandFor(const Results& results, const Advice& advice) {
  std::string command = results.launcher;
  for (const Argument& given : results.arguments) {
    if (isSuperseded(given, advice)) continue;
    // A word with a dash in front would be taken for a flag.
    const bool hasDash = given.value.size() > 1 && given.value[0] == '-';
    if (!given.flag.empty()) command += ' ' + given.flag;
    if (given.value.empty()) continue;
    command += (!hasDash ? " " : given.flag.empty() ? " ./" : "=") + quotedForShell(given.value);
  }
  return concat(command, ' ', advice.options);
}

}  // namespace Ifpack2RSAI::cli
