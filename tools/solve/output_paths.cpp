#include "solve/output_paths.hpp"

#include <algorithm>
#include <filesystem>
#include <vector>

#include "io/formats/input_name.hpp"
#include "io/output_file.hpp"
#include "solve/driver/text.hpp"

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
  if (io::namesStandardOutput(a) || io::namesStandardOutput(b)) return false;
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
  return holdsSomething(path) && !startsWith(lowerCase(fs::path(path).extension()), extension);
}

}  // namespace

bool holdsSomething(const std::string& path) {
  std::error_code unknown;
  return !io::namesStandardOutput(path) && fs::is_regular_file(path, unknown) &&
         !fs::is_empty(path, unknown);
}

std::vector<std::string> outputPaths(const Options& options) {
  std::vector<std::string> paths;
  for (const auto* path :
       {&options.xFile, &options.mFile, &options.reportFile, &options.tuneFile}) {
    if (!path->empty()) paths.push_back(*path);
  }
  return paths;
}

bool writesToStandardOutput(const Options& options) {
  const std::vector<std::string> paths = outputPaths(options);
  return std::any_of(paths.begin(), paths.end(), io::namesStandardOutput);
}

std::vector<std::string> notesOnFormats(const Options& options) {
  const std::string ofOthers =
      ".bin .csv .h5 .hb .hdf5 .json .m .mat .npy .npz .petsc .pkl .rb .rua .tsv .vtk .vtu .xls "
      ".xlsx .bz2 .xz .zip .zst ";
  std::vector<std::string> notes;
  for (const std::string& path : {options.xFile, options.mFile}) {
    const fs::path name = path;
    const std::string extension =
        lowerCase((name.extension() == ".gz" ? name.stem() : name).extension());
    if (extension.empty() || !contains(ofOthers, extension + ' ')) continue;
    notes.push_back(concat(path, " is written as Matrix Market text, though its name has ",
                           extension, ". scipy.io.mmread reads that."));
  }
  return notes;
}

std::string clashAmongPaths(const Options& options) {
  const std::vector<std::string> paths = outputPaths(options);
  if (std::count_if(paths.begin(), paths.end(), io::namesStandardOutput) > 1) {
    return "Only one output can go to standard output.";
  }
  std::vector<NamedPath> taken = {{"the parameter file", options.xmlFile}};
  for (const NamedPath& input : {NamedPath{"the matrix", options.matrixFile},
                                 NamedPath{"the right-hand side", options.rhsFile},
                                 NamedPath{"the coordinates", options.hints.coordinatesFile},
                                 NamedPath{"the null space", options.hints.nullSpaceFile},
                                 NamedPath{"the fields", options.hints.fieldsFile},
                                 NamedPath{"the gradient", options.hints.gradientFile}}) {
    for (const std::string& path : io::filesOfAllRanks(io::resolveInputName(input.path).path)) {
      taken.push_back({input.role, path});
    }
  }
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
