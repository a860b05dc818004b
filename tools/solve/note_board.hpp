#pragma once

#include <algorithm>
#include <iostream>
#include <string>

#include "solve/progress.hpp"
#include "solve/settings/settings_file.hpp"

namespace Ifpack2RSAI::cli {

/// Collects notes for the user, and prints each once, before the next long step.
class NoteBoard {
 public:
  /// It keeps `progress`.
  NoteBoard(bool prints, ProgressLine& progress) : prints_(prints), progress_(progress) {}

  void add(const std::string& text) { pending_.push_back(text); }
  /// For the steps that add their own.
  Notes& pending() { return pending_; }

  void show() {
    progress_.clear();
    for (const std::string& text : pending_) {
      if (std::find(shown_.begin(), shown_.end(), text) != shown_.end()) continue;
      shown_.push_back(text);
      if (prints_) std::cerr << "note: " + text + '\n';
    }
    pending_.clear();
  }

  /// Prints a line at once, and does not keep it.
  void tell(const std::string& line) {
    show();
    if (prints_) std::cerr << line + '\n';
  }

  const Notes& shown() const { return shown_; }

 private:
  bool prints_;
  ProgressLine& progress_;
  Notes pending_;
  Notes shown_;
};

}  // namespace Ifpack2RSAI::cli
