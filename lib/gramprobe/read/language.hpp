/// Loading a grammar file: decode, detect the notation, read, and flatten.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/grammar/grammar.hpp"
#include "gramprobe/grammar/syntax.hpp"
#include "gramprobe/lex/lexicon.hpp"
#include "gramprobe/read/notations.hpp"

namespace gramprobe {

struct LoadOptions {
  std::string notation{};  ///< As `--notation` takes it; detected if empty.
  std::vector<std::string> starts{};
  std::vector<std::string> lexer_paths{};  ///< Later files add to earlier ones, and win.
  std::optional<Lexing> lexing{};          ///< If none, the notation's own.
  FileReader files{};          ///< Opens the grammar and the files that it names. If empty, the disk does.
  std::string overlay_path{};  ///< Always on the disk, so that an earlier version gets today's overlay.
  bool is_character_level = false;
};

/// A loaded grammar in all its forms. Copies are cheap and share one immutable state, so references to the
/// parts stay valid while any copy lives.
class Language {
 public:
  Language(SourcePtr source, Syntax syntax, Grammar grammar, Diagnostics diagnostics);

  [[nodiscard]] const SourcePtr& source() const;
  [[nodiscard]] const Syntax& syntax() const;
  [[nodiscard]] const Grammar& grammar() const;
  [[nodiscard]] const NotationTraits& traits() const { return traits_of(syntax().notation); }

  /// Built on first use, since many questions need no scanner.
  [[nodiscard]] const Lexicon& lexicon() const;

  /// What reading noticed: guesses taken, parts not followed, undefined names.
  [[nodiscard]] const Diagnostics& diagnostics() const;

  /// What reading took on trust. A verdict that rests on one of these must say so.
  [[nodiscard]] const Assumptions& assumptions() const { return syntax().assumptions; }
  [[nodiscard]] Language assuming(const Assumptions& more) const;

  [[nodiscard]] bool has_rule(const std::string& name) const;

  /// The same rules from other start rules, which must be among them.
  [[nodiscard]] Language started_at(std::vector<std::string> starts) const;

 private:
  struct State;
  std::shared_ptr<State> state_;
};

/// Throws `InputError`, with every syntax error found.
[[nodiscard]] Language load_language(const std::string& path, const LoadOptions& options = {});

/// The same for bytes at hand. `path` is used in messages, for its extension, and to find imports.
[[nodiscard]] Language read_language(std::string_view bytes, const std::string& path,
                                     const LoadOptions& options = {});

/// The name that `--notation` takes.
[[nodiscard]] inline std::string_view name_of(Notation notation) {
  return traits_of(notation).name;
}

}  // namespace gramprobe
