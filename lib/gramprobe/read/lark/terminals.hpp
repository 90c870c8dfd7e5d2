/// The terminals of a Lark grammar as token rules, in the order in which Lark's lexer tries them.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "gramprobe/read/lark/file.hpp"

namespace gramprobe::lark {

class Terminals {
 public:
  /// Keeps a reference to the definitions.
  explicit Terminals(const std::vector<Definition>& definitions);

  /// What stands in a rule for a terminal's name, a string or a pattern. Equal texts are one terminal.
  [[nodiscard]] Expression use(const Expression& written);

  void ignore(const Expression& written);

  /// Only those that are used or ignored, as Lark drops the others.
  void add_to(Syntax& syntax) &&;

 private:
  struct Entry {
    TokenRule rule;
    std::int64_t priority = 0;
  };

  Entry& entry_for(const Expression& written);
  [[nodiscard]] Expression written_out(const Expression& pattern, std::size_t depth);

  std::map<std::string, const Definition*> by_name_;
  std::map<std::string, const Definition*> by_spelling_;  ///< Those that are one string or one pattern.
  std::map<std::string, Entry> entries_;
  std::size_t parts_ = 0;
};

}  // namespace gramprobe::lark
