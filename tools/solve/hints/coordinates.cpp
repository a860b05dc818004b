#include "solve/hints/coordinates.hpp"

#include <Tpetra_CrsGraph.hpp>
#include <Tpetra_Vector.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <numeric>

#include "solve/driver/all_ranks.hpp"
#include "solve/hints/hint_file.hpp"
#include "tpetra/trilinos_compat.hpp"

namespace Ifpack2RSAI::cli {
namespace {

using Column = std::vector<double>;

constexpr std::size_t mostDimensions = 3;
constexpr int largestImpliedBlockSize = 32;

HintFile coordinatesFile(const std::string& path, const std::string& lengthRule) {
  return {"--coordinates", path,
          lengthRule + ". It must be no flat list, but have a column for each dimension", "",
          mostDimensions + 1};
}

/// On every rank.
Column wholeColumn(const Tpetra::MultiVector<double>& X, std::size_t j) {
  Column own(X.getGlobalLength()), all(own.size());
  const auto values = X.getData(j);
  if (values.size() > 0)
    std::copy(values.begin(), values.end(), own.begin() + X.getMap()->getMinGlobalIndex());
  Teuchos::reduceAll(*X.getMap()->getComm(), Teuchos::REDUCE_SUM, static_cast<int>(own.size()),
                     own.data(), all.data());
  return all;
}

/// Whether the values are different whole numbers that rise, or mostly follow one another once
/// sorted.
bool countsTheRows(Column values) {
  const bool rises = std::is_sorted(values.begin(), values.end());
  std::sort(values.begin(), values.end());
  std::size_t followers = 0;
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (values[k] != std::floor(values[k]) || (k > 0 && values[k] == values[k - 1])) return false;
    followers += k > 0 && values[k] == values[k - 1] + 1 ? 1 : 0;
  }
  return rises || 2 * followers >= values.size();
}

/// Whether the points in the later columns turn back more than once, as a mesh's do at the end of
/// each line. Along a beam or an arch they do not, and there x may well count the nodes.
bool turnsBack(const Tpetra::MultiVector<double>& X) {
  Column turns(X.getGlobalLength());
  for (std::size_t j = 1; j < X.getNumVectors(); ++j) {
    const Column x = wholeColumn(X, j);
    for (std::size_t k = 2; k < x.size(); ++k)
      turns[k] += (x[k] - x[k - 1]) * (x[k - 1] - x[k - 2]);
  }
  return std::count_if(turns.begin(), turns.end(), [](double turn) { return turn < 0; }) > 1;
}

Coordinates withoutNodeNumbers(const HintFile& file, const Coordinates& X, io::Notes& notes) {
  const std::size_t width = X->getNumVectors();
  const bool mayCount = width >= mostDimensions && width <= mostDimensions + 1 &&
                        X->getVector(0)->normInf() + 1 >= static_cast<double>(X->getGlobalLength());
  const Column first = mayCount ? wholeColumn(*X, 0) : Column();
  if (!mayCount || !countsTheRows(first) || (width == mostDimensions && !turnsBack(*X))) {
    if (width <= mostDimensions) return X;
    file.refuse(
        concat("it has ", width, " columns, but needs one for each of 1, 2 or 3 dimensions"));
  }
  if (!std::is_sorted(first.begin(), first.end())) {
    file.refuse(
        "its first column has node numbers that do not rise. Put its rows in the order of the "
        "matrix's, and leave that column out");
  }
  notes.push_back(
      concat(file.path, ": its first column was read as node numbers, not as coordinates"));
  return X->subCopy(Teuchos::Range1D(1, static_cast<Teuchos::Ordinal>(width) - 1));
}

/// A way in which one list may hold the coordinates of all nodes.
struct ListOrder {
  std::size_t dimensions;
  bool isByNodes;  ///< As x y z x y z, and not all x before all y.

  std::size_t placeOf(std::size_t node, std::size_t axis, std::size_t nodes) const {
    return isByNodes ? node * dimensions + axis : axis * nodes + node;
  }
};

std::size_t distinctPointsOf(const Column& list, ListOrder order) {
  std::vector<std::array<double, mostDimensions>> points(list.size() / order.dimensions);
  for (std::size_t k = 0; k < points.size(); ++k) {
    for (std::size_t d = 0; d < order.dimensions; ++d)
      points[k][d] = list[order.placeOf(k, d, points.size())];
  }
  std::sort(points.begin(), points.end());
  return std::unique(points.begin(), points.end()) - points.begin();
}

/// How far apart the unknowns lie that A couples, over the size of the mesh. The right reading of
/// the list gives the least.
double spanOfCouplings(const Column& list, ListOrder order, const Tpetra::CrsGraph<>& pattern) {
  const std::size_t nodes = list.size() / order.dimensions,
                    blockSize = pattern.getGlobalNumRows() / nodes;
  const Map &rows = *pattern.getRowMap(), &columns = *pattern.getColMap();
  double own = 0, all = 0, axes = 0;
  for (std::size_t d = 0; d < order.dimensions; ++d) {
    Column x(nodes);
    for (std::size_t k = 0; k < nodes; ++k) x[k] = list[order.placeOf(k, d, nodes)];
    const auto [lowest, highest] = std::minmax_element(x.begin(), x.end());
    if (*lowest == *highest) continue;
    const double mean = std::accumulate(x.begin(), x.end(), 0.0) / static_cast<double>(nodes);
    double size = 0;
    for (const double value : x) size += std::abs(value - mean) / static_cast<double>(nodes);
    Tpetra::CrsGraph<>::local_inds_host_view_type coupled;
    for (int i = 0; i < static_cast<int>(compat::localSize(rows)); ++i) {
      pattern.getLocalRowView(i, coupled);
      for (std::size_t e = 0; e < coupled.extent(0); ++e)
        own += std::abs(x[rows.getGlobalElement(i) / blockSize] -
                        x[columns.getGlobalElement(coupled(e)) / blockSize]) /
               size;
    }
    ++axes;
  }
  Teuchos::reduceAll(*rows.getComm(), Teuchos::REDUCE_SUM, 1, &own, &all);
  return axes > 0 ? all / axes : 0;
}

/// One column may be the points of a line. It is refused if A shows that it is a whole table.
void refuseAFlatList(const HintFile& file, const Coordinates& X,
                     const Tpetra::CrsGraph<>& pattern) {
  if (X->getNumVectors() > 1) return;
  const Column list = wholeColumn(*X, 0);
  const double asALine = spanOfCouplings(list, {1, true}, pattern);
  // The lists of a regular grid repeat a few values, and so look smooth in any reading.
  const bool repeats = 4 * distinctPointsOf(list, {1, true}) < list.size();
  double least = HUGE_VAL;
  std::size_t dimensions = 1;
  for (const ListOrder order : {ListOrder{2, true}, {2, false}, {3, true}, {3, false}}) {
    const std::size_t nodes = list.size() / order.dimensions;
    if (list.size() % order.dimensions != 0 || nodes < 4) continue;
    const double span = spanOfCouplings(list, order, pattern);
    const bool isLikelier =
        span < 0.6 * asALine || (repeats && distinctPointsOf(list, order) == nodes);
    if (!isLikelier || span >= least) continue;
    least = span;
    dimensions = order.dimensions;
  }
  if (dimensions == 1) return;
  file.refuse(concat("it is one flat list of ", list.size(), " numbers, which seem to be ",
                     dimensions, " for each of ", list.size() / dimensions,
                     " nodes. Save it with a row for each node, and a column for each dimension"));
}

bool isPipe(const std::string& path, const Teuchos::Comm<int>& comm) {
  std::error_code unknown;
  return holdsOnAnyRank(comm, comm.getRank() == 0 && std::filesystem::is_other(path, unknown));
}

/// The readers must be told the length, so each that fits is tried. The shortest comes first, since
/// a plain table also passes for one long column.
Coordinates readOnFittingNodes(const HintFile& file, const Map& rows, io::Notes& notes) {
  if (isPipe(file.path, *rows.getComm())) file.refuse("a pipe can be read only with --block-size");
  const Tpetra::global_size_t n = rows.getGlobalNumElements();
  std::string fault;
  for (int blockSize = largestImpliedBlockSize; blockSize > 0; --blockSize) {
    if (n % blockSize != 0) continue;
    try {
      io::Notes remarks;
      Coordinates X = readArray<double>(file, nodesOf(rows, blockSize), remarks);
      // These are no nodes, but the few rows of a table that will be transposed.
      if (X->getGlobalLength() <= mostDimensions + 1 && X->getNumVectors() > mostDimensions + 1 &&
          n % X->getNumVectors() == 0)
        continue;
      notes.insert(notes.end(), remarks.begin(), remarks.end());
      return X;
    } catch (const io::InputError& error) {
      // A bad value shows only at the right length, and says more than any wrong length does.
      if (fault.empty() || contains(fault, file.lengthRule)) fault = error.what();
    }
  }
  throw io::InputError(fault);
}

}  // namespace

Coordinates readCoordinates(const HintSources& sources, const Tpetra::CrsGraph<>& pattern,
                            io::Notes& notes) {
  const Map& rows = *pattern.getRowMap();
  const RCP<const Map> nodes = nodesOf(rows, std::max(sources.blockSize, 1));
  const Tpetra::global_size_t count = nodes->getGlobalNumElements();
  const HintFile file = coordinatesFile(
      sources.coordinatesFile,
      sources.blockSize > 0
          ? concat("needs one for each of the ", count, " nodes of block size ", sources.blockSize)
          : concat("needs one for each node: the matrix's ", count,
                   " rows divided by a block size of up to ", largestImpliedBlockSize,
                   ", or with --gradient its columns"));
  const Coordinates X = sources.blockSize > 0 ? readArray<double>(file, nodes, notes)
                                              : readOnFittingNodes(file, rows, notes);
  refuseAFlatList(file, X, pattern);
  return withoutNodeNumbers(file, X, notes);
}

Coordinates readCoordinatesOfColumns(const std::string& path, const RCP<const Map>& nodes,
                                     io::Notes& notes) {
  const HintFile file =
      coordinatesFile(path, concat("needs one for each of the ", nodes->getGlobalNumElements(),
                                   " columns of the gradient"));
  return withoutNodeNumbers(file, readArray<double>(file, nodes, notes), notes);
}

}  // namespace Ifpack2RSAI::cli
