#include "gramprobe/analysis/ll/table_file.hpp"

#include <fmt/core.h>

#include "gramprobe/grammar/json_file.hpp"
#include "gramprobe/grammar/wording.hpp"

namespace gramprobe {
namespace {

class TableReader {
 public:
  TableReader(const Grammar& grammar, const SourcePtr& source) : grammar_(grammar), file_(source) {}

  LlTable read() {
    const nlohmann::json& root = file_.root();
    if (!root.is_object() || !root.contains("cells") || !root["cells"].is_array()) {
      throw InputError(Code::BadTable, file_.place_of(root), "a table is an object with a list `cells`",
                       "`gramprobe table GRAMMAR --format json` prints one");
    }
    if (root.contains("schema") && root["schema"] != 1) {
      fail(root, "this version of gramprobe reads only tables of schema 1");
    }
    for (const nlohmann::json& cell : root["cells"]) {
      read_cell(cell);
    }
    return {grammar_, std::move(entries_)};
  }

 private:
  void read_cell(const nlohmann::json& cell) {
    const Symbol nonterminal = symbol_in(cell, "nonterminal");
    const Symbol token = symbol_in(cell, "token");
    if (nonterminal.is_terminal() || token.is_nonterminal()) {
      fail(cell, "`nonterminal` must name a rule, and `token` a token");
    }
    if (!cell.contains("productions") || !cell["productions"].is_array()) {
      fail(cell, "a cell needs a list `productions`");
    }
    for (const nlohmann::json& number : cell["productions"]) {
      if (!number.is_number_unsigned() || number == 0 || number > grammar_.productions().size()) {
        fail(cell, fmt::format("the grammar's productions are numbered from 1 to {}",
                               grammar_.productions().size()));
      }
      entries_.push_back(
          {nonterminal.nonterminal(), token.terminal(), Production(number.get<std::size_t>() - 1)});
    }
  }

  [[nodiscard]] Symbol symbol_in(const nlohmann::json& cell, const char* field) const {
    if (!cell.is_object() || !cell.contains(field) || !cell[field].is_string()) {
      fail(cell, fmt::format("a cell needs a string `{}`", field));
    }
    const auto name = cell[field].get<std::string>();
    const std::optional<Symbol> symbol = grammar_.find(name);
    if (!symbol) {
      fail(cell, fmt::format("the grammar has no `{}`", abridged(name)));
    }
    return *symbol;
  }

  [[noreturn]] void fail(const nlohmann::json& value, std::string message) const {
    throw InputError(Code::BadTable, file_.place_of(value), std::move(message));
  }

  const Grammar& grammar_;
  JsonFile file_;
  std::vector<LlTable::Entry> entries_;
};

}  // namespace

LlTable read_table(const Grammar& grammar, const SourcePtr& source) {
  return TableReader(grammar, source).read();
}

}  // namespace gramprobe
