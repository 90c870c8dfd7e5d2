/// One `.g4` file as it is written, before imports and the lexer are joined to it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/read/antlr/body.hpp"

namespace gramprobe::antlr {

struct WrittenRule {
  Span name{};
  std::vector<WrittenAlternative> alternatives{};
  std::vector<Span> predicates{};
  RuleLayout layout{};
  std::string mode{};
  bool is_fragment = false;
};

struct GrammarFile {
  enum class Kind : std::uint8_t { Combined, Lexer, Parser };

  Kind kind = Kind::Combined;
  Span name{};
  Span token_vocabulary{};  ///< Without its quotes.
  bool ignores_case = false;
  std::vector<Span> imports{};
  std::vector<Span> tokens{};
  std::vector<std::string> modes{};
  std::vector<WrittenRule> parser_rules{};
  std::vector<WrittenRule> lexer_rules{};
};

/// An imported file is given its importer's `caseInsensitive`, since ANTLR ignores the options of imports.
[[nodiscard]] GrammarFile read_grammar_file(const SourcePtr& source, std::optional<bool> ignores_case,
                                            Diagnostics& diagnostics);

}  // namespace gramprobe::antlr
