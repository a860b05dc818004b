// libFuzzer's entry point. Any input must be read or refused with an InputError, in every role
// that a file can have, and what is read must keep the promises that later code relies on.

#include <cmath>
#include <cstdlib>

#include "io/formats/parameter_xml.hpp"
#include "io/formats/system_reader.hpp"
#include "io/row_assembly.hpp"

namespace Ifpack2RSAI::io {
namespace {

constexpr double memory = 1e7;

void require(bool promise) {
  if (!promise) std::abort();
}

void readEntries(SystemReader& reader) {
  const Header& header = reader.header();
  std::deque<Entry> entries;
  const Findings findings = reader.read(
      [&](const std::vector<Entry>& batch) {
        entries.insert(entries.end(), batch.begin(), batch.end());
      },
      [&] { entries.clear(); });
  require(static_cast<std::int64_t>(entries.size()) <= header.entries);
  for (const Entry& entry : entries) {
    require(RowRange{0, header.rows}.contains(entry.row - findings.firstIndex));
    require(RowRange{0, header.columns}.contains(entry.column - findings.firstIndex));
    require(std::isfinite(entry.value.real()) && std::isfinite(entry.value.imag()));
  }
  RowAssembly<std::complex<double>>(header, findings, {0, header.rows}).assemble(entries);
}

void readAsSystem(const Source& file) {
  SystemReader reader(file, {0, memory, ""});
  readEntries(reader);
  if (reader.advanceToRightHandSide()) readEntries(reader);
  reader.finish();
  require(printable(reader.remarks().comments) == reader.remarks().comments);
}

void readAsRightHandSide(const Source& file) {
  SystemReader reader(file, {3, memory, ""});
  readEntries(reader);
  reader.finish();
}

void readAsParameters(const Source& file) {
  parseParameterXml(file->name(), readParameterText(file));
}

}  // namespace
}  // namespace Ifpack2RSAI::io

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  using namespace Ifpack2RSAI::io;
  for (const auto read : {readAsSystem, readAsRightHandSide, readAsParameters}) {
    const auto file = std::make_shared<Spool>("input");
    file->write({reinterpret_cast<const char*>(bytes), size});
    try {
      read(file);
    } catch (const InputError& error) {
      const std::string message = error.what();
      require(startsWith(message, "input") && printable(message) == message);
    }
  }
  return 0;
}
