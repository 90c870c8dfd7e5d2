/// The output of `generate`: lines of text, lines of JSON, or a file for each input.
#pragma once

#include <cstdint>
#include <ostream>
#include <string>

#include "gramprobe/generate/generator.hpp"

namespace gramprobe {

struct InputLayout {
  bool is_json = false;
  bool ends_with_nul = false;  ///< Text is ended by NUL, not by a line break.
  bool is_for_terminal = false;
  std::string folder{};  ///< If given, text goes into files there; JSON is printed as well.
};

class InputWriter {
 public:
  /// Creates the folder. Throws `InputError`.
  InputWriter(std::ostream& out, const Generator& generator, InputLayout layout);

  /// May respell the input, to keep it on one line.
  void write(TestInput& input);

  /// Warns if some inputs cannot be told apart, from each other or from those of an earlier run.
  [[nodiscard]] Diagnostics remarks() const;

 private:
  void write_json(const TestInput& input, const std::string& file);

  std::ostream& out_;
  const Generator& generator_;
  InputLayout layout_;
  std::uint64_t written_ = 0;
  std::uint64_t valid_before_ = 0;
  std::uint64_t invalid_before_ = 0;
  std::uint64_t earlier_ = 0;  ///< Files that the folder had, with the label that is being written.
  std::uint64_t holding_separator_ = 0;
};

}  // namespace gramprobe
