// The loops and the sparse kernels in the form that a GPU runs, against plain maps.

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <map>
#include <random>

#include "core/line_tools.hpp"
#include "core/transpose.hpp"

namespace Ifpack2RSAI::testing {
namespace {

using Row = std::vector<std::pair<Index, double>>;
using Rows = std::vector<Row>;

Lines<double> linesOf(const Rows& rows) {
  GrowingLines<double> lines;
  for (const Row& row : rows) {
    for (const auto& [j, x] : row) lines.add(j, x);
    lines.endLine();
  }
  return lines.onDevice();
}

Rows rowsOf(const Lines<double>& onDevice) {
  const Lines<double> lines = movedTo<Place::host>(onDevice);
  Rows rows(lines.count());
  for (Index l = 0; l < lines.count(); ++l) {
    for (Index t = 0; t < lines[l].length; ++t)
      rows[l].emplace_back(lines[l].index[t], lines[l].value[t]);
  }
  return rows;
}

/// Each has different indices in no order, and whole values, whose sums are exact.
Rows randomRows(unsigned seed, Index count, Index width, Index longest) {
  std::mt19937 random(seed);
  std::vector<Index> indices(width);
  std::iota(indices.begin(), indices.end(), 0);
  Rows rows(count);
  for (Row& row : rows) {
    std::shuffle(indices.begin(), indices.end(), random);
    for (auto t = random() % (longest + 1); t > 0; --t)
      row.emplace_back(indices[t - 1], random() % 100);
  }
  return rows;
}

/// The terms of each line, summed by their index modulo `width`.
Lines<double> folded(const Lines<double>& A, Index width) {
  const auto boundOf = KOKKOS_LAMBDA(Index l) { return A[l].length; };
  const auto write = KOKKOS_LAMBDA(Index l, LineWriter<double> & line) {
    for (Index t = 0; t < A[l].length; ++t) line.accumulate(A[l].index[t] % width, A[l].value[t]);
  };
  return writtenLines<double>("folded", A.count(), boundOf, write, width);
}

std::tuple<std::int64_t, int, std::vector<Index>> sumLargestAndOdd(const Array<int>& x) {
  const auto at = KOKKOS_LAMBDA(Index i) { return x(i); };
  const auto isOdd = KOKKOS_LAMBDA(Index i) { return x(i) % 2 != 0; };
  return {sumOf("sum", sizeOf(x), at), largestOf("largest", sizeOf(x), at, -1000),
          toVector(indicesWhere("odd", sizeOf(x), isOdd))};
}

Offsets offsetsOfEqualLines(Index count, Index length) {
  return offsetsOf(
      "offsets", count, KOKKOS_LAMBDA(Index) { return length; });
}

TEST(Offsets, CountBeyond32Bits) {
  const Offsets offsets = offsetsOfEqualLines(3, 2000000000);
  EXPECT_THAT(toVector(offsets.start),
              ::testing::ElementsAre(0U, 2000000000U, 4000000000U, 6000000000U));
  EXPECT_EQ(offsets.total, 6000000000U);
}

RC_GTEST_PROP(Reductions, AgreeWithPlainLoops, ()) {
  const auto x = *rc::gen::container<std::vector<int>>(rc::gen::inRange(-999, 999));
  std::int64_t sum = 0;
  int largest = -1000;
  std::vector<Index> odd;
  for (Index i = 0; i < static_cast<Index>(x.size()); ++i) {
    sum += x[i];
    largest = std::max(largest, x[i]);
    if (x[i] % 2 != 0) odd.push_back(i);
  }
  RC_ASSERT(sumLargestAndOdd(toArray(x)) == std::tuple(sum, largest, odd));
}

RC_GTEST_PROP(ATranspose, HasEachEntryInTheCrossingLineAndInOrder, (unsigned seed)) {
  const Index count = *rc::gen::element(0, 1, 300), width = *rc::gen::element(1, 40);
  const Rows A = randomRows(seed, count, width, width);
  Rows expected(width);
  for (Index i = 0; i < count; ++i) {
    for (const auto& [j, x] : A[i]) expected[j].emplace_back(i, x);
  }
  RC_ASSERT(rowsOf(transposed(linesOf(A), width)) == expected);
}

RC_GTEST_PROP(AccumulatedLines, HaveOneSumForEachIndex, (unsigned seed)) {
  const Rows A = randomRows(seed, 100, 50, 30);
  Rows expected;
  for (const Row& row : A) {
    std::map<Index, double> sums;
    for (const auto& [j, x] : row) sums[j % 7] += x;
    expected.emplace_back(sums.begin(), sums.end());
  }
  RC_ASSERT(rowsOf(sorted(folded(linesOf(A), 7))) == expected);
}

TEST(Sorting, OrdersLinesThatAreTooLongForOneThreadOfAGpuToo) {
  Rows A = randomRows(1, 8, 12000, 12000);
  const Lines<double> lines = linesOf(A);
  EXPECT_GT(longestOf(lines), 4096);
  sortLines(lines);
  for (Row& row : A) std::sort(row.begin(), row.end());
  EXPECT_EQ(rowsOf(lines), A);
}

TEST(ASimulatedGpu, StopsAHostThatReadsAnArrayOfTheDevice) {
  if (!simulatesGpu) GTEST_SKIP() << "this build simulates no GPU";
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const auto array = filled("ones", 3, 1);
  EXPECT_DEATH(array(0), "wrong side");
}

}  // namespace
}  // namespace Ifpack2RSAI::testing
