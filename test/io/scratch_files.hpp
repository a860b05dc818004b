#pragma once

#include <gmock/gmock.h>

#include <functional>
#include <string>
#include <vector>

#include "tpetra_bridge.hpp"

namespace Ifpack2RSAI::io::test {

using testing::AllOf;
using testing::HasSubstr;

inline const std::string general = "%%MatrixMarket matrix coordinate real general\n";
inline const std::string symmetric = "%%MatrixMarket matrix coordinate real symmetric\n";
inline const std::string array = "%%MatrixMarket matrix array real general\n";

/// Gives each test a folder of its own. Every call is collective, and only rank 0 touches files.
class WithScratchFiles : public testing::Test {
 protected:
  WithScratchFiles();
  ~WithScratchFiles() override;

  std::string pathOf(const std::string& name) const { return folder_ + '/' + name; }

  /// Returns the path.
  std::string save(const std::string& bytes, const std::string& name = "file") const;
  std::string load(const std::string& name) const;

  /// The names in the folder, sorted and each followed by a space.
  std::string listing() const;

  PlainSystem read(const std::string& bytes) const { return readSystem(save(bytes)); }

  /// The message of the InputError that `work` throws on every rank, without the folder.
  std::string faultOf(const std::function<void()>& work) const;
  std::string faultIn(const std::string& bytes) const;

 private:
  std::string folder_;
};

/// A named change to a file. The note is what the reader must then say, if anything.
struct Form {
  std::string name;
  std::string bytes;
  std::string note = {};
};

std::ostream& operator<<(std::ostream& out, const Form& form);

/// Names each case of a parameterised test after its form.
struct FormName {
  template <class Info>
  std::string operator()(const Info& info) const {
    return info.param.name;
  }
};

/// For no more bytes than a pipe holds.
PlainSystem readThroughPipe(const std::string& bytes);

void expectNote(const PlainSystem& system, const std::string& note);

std::string replaced(std::string text, const std::string& from, const std::string& to);

/// The ways in which editors and systems save one and the same ASCII text.
std::vector<Form> savedForms(const std::string& text);

}  // namespace Ifpack2RSAI::io::test
