// The column engine as a filter, for test_column_engine.py.
// In: the scalar type, the side, the growth rule, epsilon, c, lmax, n, and A by columns as
// "(re,im)". Out: the number of threads, n_c, and M by columns as "re im".

#include <iostream>
#include <map>

#include "column/dense_matrix.hpp"

int main(int argc, char** argv) {
  using namespace Ifpack2RSAI;
  const Kokkos::ScopeGuard kokkos(argc, argv);
  const std::map<std::string, decltype(&testing::invert<double>)> inverters = {
      {"float32", testing::invert<float>},
      {"float64", testing::invert<double>},
      {"complex64", testing::invert<Kokkos::complex<float>>},
      {"complex128", testing::invert<Kokkos::complex<double>>}};
  const std::map<std::string, GrowthRule> rules = {
      {"rsai", GrowthRule::rsai}, {"spai", GrowthRule::spai}, {"psai", GrowthRule::psai}};

  std::string scalar, side, rule;
  ColumnSettings settings;
  std::size_t n = 0;
  std::cin >> scalar >> side >> rule >> settings.epsilon >> settings.c >> settings.lmax >> n;
  settings.growth = rules.at(rule);
  settings.dropRule = rule == "spai" ? DropRule::none : DropRule::adaptive;
  testing::Dense A(n, std::vector<testing::Complex>(n));
  for (auto& column : A) {
    for (auto& entry : column) std::cin >> entry;
  }

  const testing::DenseInverse inverse =
      inverters.at(scalar)(A, settings, side == "device" ? Place::device : Place::host);
  std::cout.precision(17);
  std::cout << ExecutionSpace().concurrency() << ' ' << inverse.missed << '\n';
  for (const auto& column : inverse.M) {
    for (const auto& entry : column) std::cout << entry.real() << ' ' << entry.imag() << '\n';
  }
}
