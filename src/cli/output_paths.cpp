#include "cli/output_paths.hpp"

#include <filesystem>
#include <vector>

#include "cli/driver/text.hpp"

namespace Ifpack2RSAI::cli {
namespace {

namespace fs = std::filesystem;

struct NamedPath {
  std::string role;
  std::string path;
};

/// Through links of either kind, and whether or not the file exists yet.
bool areSameFile(const std::string& a, const std::string& b) {
  if (a.empty() || b.empty()) return false;
  std::error_code unknown;
  if (fs::exists(a, unknown)) {
    // Writing twice to /dev/null, say, loses nothing.
    return fs::is_regular_file(a, unknown) && fs::equivalent(a, b, unknown);
  }
  const fs::path resolved = fs::weakly_canonical(fs::absolute(a, unknown), unknown);
  return !resolved.empty() && resolved == fs::weakly_canonical(fs::absolute(b, unknown), unknown);
}

/// In "rsai-solve --tune A.mtx", the option has taken the matrix for its value.
bool wouldReplaceAnotherKind(const std::string& path, const std::string& extension) {
  std::error_code unknown;
  return fs::is_regular_file(path, unknown) && !fs::is_empty(path, unknown) &&
         !startsWith(lowerCase(fs::path(path).extension()), extension);
}

}  // namespace

std::vector<std::string> outputPaths(const Options& options) {
  std::vector<std::string> paths;
  for (const auto* path :
       {&options.xFile, &options.mFile, &options.reportFile, &options.tuneFile}) {
    if (!path->empty()) paths.push_back(*path);
  }
  return paths;
}

std::string clashAmongPaths(const Options& options) {
  std::vector<NamedPath> taken = {{"the matrix", options.matrixFile},
                                  {"the right-hand side", options.rhsFile},
                                  {"the parameter file", options.xmlFile}};
  const std::vector<NamedPath> outputs = {{"--write-x", options.xFile},
                                          {"--write-m", options.mFile},
                                          {"--report", options.reportFile},
                                          {"--tune", options.tuneFile}};
  for (const NamedPath& output : outputs) {
    for (const NamedPath& other : taken) {
      if (areSameFile(output.path, other.path)) {
        return concat(output.role, ' ', output.path, " would overwrite ", other.role, '.');
      }
    }
    taken.push_back({"the output of " + output.role, output.path});
  }
  if (wouldReplaceAnotherKind(options.reportFile, ".htm")) {
    return concat("--report ", options.reportFile, " would overwrite a file that is not .html.");
  }
  if (wouldReplaceAnotherKind(options.tuneFile, ".xml")) {
    return concat("--tune ", options.tuneFile, " would overwrite a file that is not .xml.");
  }
  return "";
}

}  // namespace Ifpack2RSAI::cli
