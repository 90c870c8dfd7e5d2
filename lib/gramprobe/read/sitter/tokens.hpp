/// The tokens of a grammar for tree-sitter, which has no list of them.
///
/// Each string, pattern and `token(...)` in a rule is a token, and those that are written alike are one. A
/// rule that is nothing but a token which stands nowhere else is that token's name, and no rule.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "gramprobe/read/sitter/file.hpp"

namespace gramprobe::sitter {

class TokenTable {
 public:
  /// Keeps a reference to `file`. `used` are the rules that tree-sitter keeps.
  TokenTable(const File& file, const std::set<std::string>& used);

  [[nodiscard]] bool is_token(const std::string& name) const { return by_name_.contains(name); }

  /// What stands in a rule for a node that `is_terminal`.
  [[nodiscard]] Expression reference_to(const Node& node) const;

  /// In the order of preference among matches of equal `prec`. `named` has every name that a rule holds.
  /// Throws `InputError` for a bad pattern.
  [[nodiscard]] std::vector<TokenRule> rules(const std::set<std::string>& named) const;

 private:
  struct Entry {
    const Node* node = nullptr;
    std::string name{};  ///< Empty for a plain string, which is a literal.
    Span span{};
    std::size_t uses = 0;
    bool is_named_by_rule = false;
  };

  void collect(const Node& node, const std::string& owner, const std::string& alias, bool counts);
  void name_after(const Definition& rule, bool is_hidden);
  [[nodiscard]] std::string unused_name(const std::string& wanted);
  [[nodiscard]] const Entry* find(const Node& node) const;

  const File& file_;
  std::vector<Entry> entries_;
  std::map<std::string, std::size_t> by_shape_;
  std::map<std::string, std::size_t> by_name_;  ///< Those that a rule names.
  std::set<std::string> taken_names_;
};

}  // namespace gramprobe::sitter
