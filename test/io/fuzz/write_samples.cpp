// Writes the binary samples into the current folder, as seeds for libFuzzer.

#include <fstream>

#include "../dump_samples.hpp"

int main() {
  int count = 0;
  for (const std::string& bytes : Ifpack2RSAI::io::test::sample::all()) {
    std::ofstream("sample-" + std::to_string(++count), std::ios::binary) << bytes;
  }
}
