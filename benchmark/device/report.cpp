#include "report.hpp"

#include <cmath>
#include <iomanip>
#include <sstream>
#include <utility>

namespace Ifpack2RSAI::device_bench {
namespace {

using Texts = std::vector<std::string>;
using Fields = std::vector<std::pair<std::string, std::string>>;

double ratioOf(std::int64_t part, std::int64_t whole) {
  return static_cast<double>(part) / static_cast<double>(whole);
}

std::string joined(const Texts& parts, const char* separator) {
  std::string text;
  for (std::size_t k = 0; k < parts.size(); ++k)
    text.append(k > 0 ? separator : "").append(parts[k]);
  return text;
}

std::string withDecimals(double value, int decimals) {
  std::ostringstream text;
  text << std::fixed << std::setprecision(decimals) << value;
  return text.str();
}

std::string timeCell(double ms) { return withDecimals(ms, ms < 1 ? 3 : ms < 100 ? 1 : 0); }

std::string iterationsCell(const Solve& solve) {
  return std::to_string(solve.iterations) + (solve.hasConverged ? "" : ", unsolved");
}

Texts cellsOf(const Measurement& m) {
  if (!m.error.empty()) return {"throws"};
  const std::string absent = m.refreshError.empty() ? "none" : "throws";
  return {timeCell(m.productMs),
          timeCell(m.setupMs),
          timeCell(m.solve.ms),
          iterationsCell(m.solve),
          m.refresh ? timeCell(m.refresh->firstMs) : absent,
          m.refresh ? timeCell(m.refresh->laterMs) : absent,
          m.refresh ? iterationsCell(m.refresh->solve) : absent,
          withDecimals(ratioOf(m.setupBytes, m.bytesOfA()), 4),
          m.hostColumns ? withDecimals(100 * ratioOf(*m.hostColumns, m.rows), 3) + "%" : "unknown"};
}

std::string jsonString(const std::string& text) {
  std::ostringstream out;
  out << '"' << std::hex << std::setfill('0');
  for (const char c : text) {
    if (c == '"' || c == '\\' || static_cast<unsigned char>(c) < ' ') {
      out << "\\u" << std::setw(4) << static_cast<int>(c);
    } else {
      out << c;
    }
  }
  return out.str() + '"';
}

std::string jsonNumber(double value) {
  std::ostringstream out;
  out << std::setprecision(6) << value;
  return std::isfinite(value) ? out.str() : "null";
}

std::string jsonError(const std::string& text) { return text.empty() ? "null" : jsonString(text); }

std::string jsonList(const Texts& values) { return "[" + joined(values, ", ") + "]"; }

std::string jsonStrings(Texts texts) {
  for (std::string& text : texts) text = jsonString(text);
  return jsonList(texts);
}

std::string jsonObject(const Fields& fields) {
  Texts members;
  for (const auto& field : fields) members.push_back(jsonString(field.first) + ": " + field.second);
  return "{" + joined(members, ", ") + "}";
}

Fields withSolve(Fields fields, const Solve& solve) {
  fields.insert(fields.end(), {{"solve_ms", jsonNumber(solve.ms)},
                               {"iterations", std::to_string(solve.iterations)},
                               {"relative_residual", jsonNumber(solve.residual)},
                               {"converged", solve.hasConverged ? "true" : "false"}});
  return fields;
}

std::string jsonOf(const Refresh& refresh) {
  return jsonObject(withSolve({{"setup_ms", jsonNumber(refresh.setupMs)},
                               {"first_ms", jsonNumber(refresh.firstMs)},
                               {"later_ms", jsonNumber(refresh.laterMs)},
                               {"fallbacks", jsonStrings(refresh.fallbacks)}},
                              refresh.solve));
}

std::string jsonOf(const Statistics::Seconds& seconds) {
  return jsonObject({{"read", jsonNumber(1e3 * seconds.read)},
                     {"scale", jsonNumber(1e3 * seconds.scale)},
                     {"import", jsonNumber(1e3 * seconds.import)},
                     {"columns", jsonNumber(1e3 * seconds.columns)},
                     {"assemble", jsonNumber(1e3 * seconds.assemble)},
                     {"trial", jsonNumber(1e3 * seconds.trial)},
                     {"coarsen", jsonNumber(1e3 * seconds.coarsen)}});
}

std::string jsonOf(const Measurement& m) {
  Fields fields = {{"system", jsonString(m.system)},   {"rows", std::to_string(m.rows)},
                   {"nnz", std::to_string(m.entries)}, {"method", jsonString(m.method)},
                   {"solver", jsonString(m.solver)},   {"error", jsonError(m.error)}};
  if (!m.error.empty()) return jsonObject(fields);

  Texts levelRows;
  for (const auto& level : m.statistics.levels) levelRows.push_back(std::to_string(level.rows));
  Fields copies;
  for (const auto& copy : m.setupCopies)
    copies.emplace_back(copy.first, std::to_string(copy.second));
  fields.insert(
      fields.end(),
      {{"product_ms", jsonNumber(m.productMs)},
       {"apply_ms", jsonNumber(m.applyMs)},
       {"setup_ms", jsonNumber(m.setupMs)},
       {"phases_ms", jsonOf(m.statistics.seconds)},
       {"level_rows", jsonList(levelRows)},
       {"hints", jsonStrings(m.statistics.structure.given)},
       {"fallbacks", jsonStrings(m.statistics.fallbacks)},
       {"bytes_of_a", std::to_string(m.bytesOfA())},
       {"copied_bytes", std::to_string(m.setupBytes)},
       {"copied_over_a", jsonNumber(ratioOf(m.setupBytes, m.bytesOfA()))},
       {"copies", jsonObject(copies)},
       {"apply_copied_bytes", std::to_string(m.applyBytes)},
       {"host_columns", m.hostColumns ? std::to_string(*m.hostColumns) : "null"},
       {"host_column_share", m.hostColumns ? jsonNumber(ratioOf(*m.hostColumns, m.rows)) : "null"},
       {"refresh", m.refresh ? jsonOf(*m.refresh) : "null"},
       {"refresh_error", jsonError(m.refreshError)}});
  return jsonObject(withSolve(fields, m.solve));
}

}  // namespace

std::string markdownReport(const Machine& machine, const std::vector<Measurement>& results) {
  const Texts headings = {
      "System",           "Rows",       "Method",      "Solver",        "Product",
      "Set-up",           "Solve",      "Iterations",  "First refresh", "Later refresh",
      "Iterations after", "Copied / A", "Host columns"};
  std::ostringstream out;
  out << "Execution space: " << machine.executionSpace << ". Ranks: " << machine.ranks
      << ". Host threads of a rank: " << machine.hostThreads << ". Times are in milliseconds.\n\n"
      << "| " << joined(headings, " | ") << " |\n|---|--:|---|---|";
  for (std::size_t k = 4; k < headings.size(); ++k) out << "--:|";
  out << '\n';
  for (const Measurement& m : results) {
    Texts cells = cellsOf(m);
    cells.insert(cells.begin(), {m.system, std::to_string(m.rows), m.method, m.solver});
    cells.resize(headings.size());
    out << "| " << joined(cells, " | ") << " |\n";
  }
  for (const Measurement& m : results) {
    if (m.error.empty() && m.refreshError.empty()) continue;
    out << '\n'
        << m.method << " on " << m.system << " threw: " << m.error << m.refreshError << '\n';
  }
  return out.str();
}

std::string jsonReport(const Machine& machine, const std::vector<Measurement>& results) {
  Texts objects;
  for (const Measurement& m : results) objects.push_back("\n  " + jsonOf(m));
  return jsonObject({{"execution_space", jsonString(machine.executionSpace)},
                     {"ranks", std::to_string(machine.ranks)},
                     {"host_threads", std::to_string(machine.hostThreads)},
                     {"results", "[" + joined(objects, ",") + "]"}}) +
         '\n';
}

}  // namespace Ifpack2RSAI::device_bench
