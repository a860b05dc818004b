#include <ostream>
#include <sstream>

#include "Ifpack2RSAI_Statistics.hpp"

namespace Ifpack2RSAI {
namespace {

void printEmpty(std::ostream& out, const char* what, const Statistics::EmptyLines& lines) {
  if (lines.count == 0) return;
  out << "empty " << what << " of A: " << lines.count << ", beginning with";
  for (const auto index : lines.first) out << ' ' << index;
  out << '\n';
}

void printStructure(std::ostream& out, const Statistics::Structure& structure) {
  out << "method: " << structure.method << ", "
      << (structure.symmetric ? "symmetric" : "not symmetric")
      << ", block size: " << structure.blockSize
      << ", near-null vectors: " << structure.nearNullVectors
      << ", constraint rows: " << structure.constraintRows;
  for (const std::string& name : structure.given) out << ", " << name << " given";
  for (const std::string& name : structure.found) out << ", " << name << " found";
  for (const std::string& name : structure.unused) out << ", " << name << " of no use";
  out << '\n';
}

}  // namespace

std::ostream& operator<<(std::ostream& out, const Statistics& s) {
  std::ostringstream text;  // So that the format of the caller's stream is left alone.
  text.precision(3);
  text << "n: " << s.n << ", nnz(A): " << s.nnzA << ", nnz(M): " << s.nnzM << '\n'
       << "spar: " << s.spar << ", n_c: " << s.n_c << ", ||AM - I||_F: " << s.frobeniusResidual
       << '\n'
       << "loops: " << s.loops << " (at most " << s.maxLoops
       << "), longest column: " << s.longestColumn << ", columns at the limit: " << s.columnsAtLimit
       << ", QR fallbacks: " << s.qrFallbacks << '\n';
  if (s.hostColumns > 0) text << "columns built on the host: " << s.hostColumns << '\n';
  text << "rescued columns: " << s.rescuedColumns << ", trial iterations: " << s.trialIterations
       << ", refinements: " << s.refinements << (s.failedTrial ? ", last trial failed\n" : "\n");
  if (!s.worstColumns.empty()) {
    text << "worst columns:";
    for (const auto& column : s.worstColumns) {
      text << ' ' << column.index << " (" << column.residual << ')';
    }
    text << '\n';
  }
  printEmpty(text, "rows", s.emptyRows);
  printEmpty(text, "columns", s.emptyColumns);
  text << "scaling sweeps: " << s.scalingSweeps << ", dense rows: " << s.denseRows
       << ", dense columns: " << s.denseColumns << ", split off: " << s.splitLines << '\n'
       << "import rounds: " << s.importRounds << ", most bytes fetched: " << s.bytesFetched.max
       << ", most bytes held: " << s.bytesHeld.max << ", imbalance: " << s.imbalance << '\n'
       << "seconds: read " << s.seconds.read << ", scale " << s.seconds.scale << ", import "
       << s.seconds.import << ", columns " << s.seconds.columns << ", assemble "
       << s.seconds.assemble << ", trial " << s.seconds.trial;
  if (!s.levels.empty()) text << ", coarsen " << s.seconds.coarsen;
  text << '\n';
  text << "used: epsilon " << s.used.epsilon << ", c " << s.used.c << ", lmax " << s.used.lmax
       << '\n';
  if (!s.levels.empty()) printStructure(text, s.structure);
  for (std::size_t l = 0; l < s.levels.size(); ++l) {
    const Statistics::Level& level = s.levels[l];
    text << "level " << l << ": " << level.rows << " rows on " << level.ranks
         << (level.ranks == 1 ? " rank" : " ranks") << ", nnz(A): " << level.nnzA
         << ", nnz(M): " << level.nnzM << ", nnz(P): " << level.nnzP
         << (level.isDirect ? ", solved directly\n" : "\n");
  }
  for (const std::string& fallback : s.fallbacks) text << "fallback: " << fallback << '\n';
  return out << text.str();
}

}  // namespace Ifpack2RSAI
