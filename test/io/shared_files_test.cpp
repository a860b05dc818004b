#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>

#include "tpetra_bridge.hpp"

namespace Ifpack2RSAI::io::test {
namespace {

double norm1(const PlainSystem& system) {
  std::vector<double> sums(system.n);
  for (const auto& [place, value] : system.A) sums[place.second - 1] += std::abs(value);
  return *std::max_element(sums.begin(), sums.end());
}

TEST(DownloadedFiles, HaveTheSizesAndNormsOfTheirIndex) {
  const char* shared = std::getenv("RSAI_SHARED_DIR");
  const std::string folder = std::string(shared != nullptr ? shared : "../shared") + "/formats/";
  std::ifstream index(folder + "index.tsv");
  if (!index) GTEST_SKIP() << folder << " is absent.";

  int files = 0;
  std::string name;
  long n = 0;
  std::size_t entries = 0;
  double norm = 0;
  for (std::string rest; std::getline(index, rest) && index >> name >> n >> entries >> norm;) {
    const PlainSystem system = readSystem(folder + name);
    EXPECT_EQ(system.n, n) << name;
    EXPECT_EQ(system.A.size(), entries) << name;
    EXPECT_NEAR(norm1(system), norm, 1e-8 * norm) << name;
    EXPECT_EQ(system.b.size(), name == "cavity14.tar.gz" ? 1U : 0U) << name;
    EXPECT_EQ(system.notes.empty(), name != "can___24.mtx") << system.notes;
    ++files;
  }
  EXPECT_TRUE(files > 0 && index.eof());
}

}  // namespace
}  // namespace Ifpack2RSAI::io::test
