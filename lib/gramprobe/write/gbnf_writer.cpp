#include "gramprobe/write/gbnf_writer.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <fmt/core.h>

#include "gramprobe/analysis/sets/recursion.hpp"
#include "gramprobe/analysis/sets/sets.hpp"
#include "gramprobe/base/ascii.hpp"
#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/lex/patterns/automaton.hpp"
#include "gramprobe/lower/labels.hpp"
#include "gramprobe/write/rule_writer.hpp"

namespace gramprobe {
namespace {

/// `signs` are those that mean something where it stands.
std::string gbnf_character(char32_t character, std::string_view signs) {
  if (character >= ' ' && character <= '~' &&
      signs.find(static_cast<char>(character)) == std::string_view::npos) {
    return {static_cast<char>(character)};
  }
  const auto code = std::uint32_t{character};
  if (character == '\n' || character == '"' || character == '\\') {
    return character == '\n' ? "\\n" : std::string{'\\', static_cast<char>(character)};
  }
  if (code <= 0xFF) {
    return fmt::format("\\x{:02X}", code);
  }
  return code <= 0xFFFF ? fmt::format("\\u{:04X}", code) : fmt::format("\\U{:08X}", code);
}

std::string gbnf_string(std::u32string_view text) {
  std::string quoted = "\"";
  for (const char32_t character : text) {
    quoted += gbnf_character(character, "\"\\");
  }
  return quoted + '"';
}

/// llama.cpp looks at every rule, and `find_left_recursion` only at those that a start leads to.
bool has_left_recursion(const Grammar& grammar) {
  GrammarParts parts = grammar.parts();
  parts.starts.clear();
  for (const Nonterminal symbol : grammar.nonterminals()) {
    parts.starts.push_back(symbol);
  }
  const Grammar whole(std::move(parts));
  return !find_left_recursion(Sets(whole)).empty();
}

class GbnfWriter {
 public:
  explicit GbnfWriter(const Syntax& syntax) : syntax_(syntax) {
    for (const TokenRule& rule : syntax.lexical.rules) {
      patterns_.emplace(rule.name, &rule.pattern);
      if (rule.action == TokenRule::Action::Skip &&
          !(rule.pattern.kind == Expression::Kind::Characters && rule.pattern.characters.empty())) {
        gap_ = ' ' + name_for(rule.name) + '*';
      }
    }
  }

  std::string run() {
    const std::string& start = syntax_.starts.empty() ? syntax_.rules.front().name : syntax_.starts.front();
    if (gap_.empty()) {
      names_.emplace(start, "root");
    } else {
      text_ = fmt::format("root ::={} {}\n", gap_, name_for(start));
    }
    for (const Rule& rule : syntax_.rules) {
      std::vector<std::string> bodies;
      for (const Alternative& alternative : rule.alternatives) {
        bodies.push_back(write(alternative.body, true));
      }
      add_rule(name_for(rule.name), bodies);
    }
    for (const TokenRule& rule : syntax_.lexical.rules) {
      if (rule.action != TokenRule::Action::Skip || !gap_.empty()) {
        add_rule(name_for(rule.name), {write(rule.pattern, false)});
      }
    }
    return text_ + made_rules_;
  }

 private:
  void add_rule(const std::string& name, const std::vector<std::string>& bodies) {
    text_ += fmt::format("{} ::= {}\n", name, bodies.empty() ? gbnf_characters({}) : joined(bodies, " | "));
  }

  std::string new_name(std::string_view wanted) {
    std::string base;
    for (const char letter : wanted) {
      base.append(is_alphanumeric(letter) || (!base.empty() && base.back() != '-') ? 1 : 0,
                  is_alphanumeric(letter) ? letter : '-');
    }
    base = base.ends_with('-') ? base.substr(0, base.size() - 1) : base;
    std::string name = base;
    while (!taken_.insert(name).second) {
      name = fmt::format("{}{}{}", base, base.empty() ? "rule" : "-", taken_.size() + ++clashes_);
    }
    return name;
  }

  const std::string& name_for(const std::string& name) {
    const auto known = names_.find(name);
    return (known != names_.end() ? known : names_.emplace(name, new_name(name)).first)->second;
  }

  std::string write(const Expression& node, bool is_among_tokens) {
    std::vector<std::string> parts;
    for (const Expression& item :
         node.kind == Expression::Kind::Except ? std::span<const Expression>() : node.items) {
      const bool is_token = is_among_tokens && !gap_.empty() && item.items.empty();
      const bool needs_group = item.kind == Expression::Kind::Choice ||
                               (node.kind == Expression::Kind::Repeat && (is_token || !item.items.empty()));
      const std::string part = write(item, is_among_tokens);
      parts.push_back(needs_group ? '(' + part + ')' : part);
    }
    const std::string gap = is_among_tokens ? gap_ : "";
    switch (node.kind) {
      case Expression::Kind::Choice:
        return parts.empty() ? gbnf_characters({}) : joined(parts, " | ");
      case Expression::Kind::Repeat:
        return parts.front() + repeat_suffix(node);
      case Expression::Kind::Except:
        return write_automaton(node);
      case Expression::Kind::Name:
        return name_for(node.text) + (patterns_.contains(node.text) ? gap : "");
      case Expression::Kind::Literal:
        return gbnf_string(to_code_points(node.text)) + gap;
      case Expression::Kind::Characters:
        return gbnf_characters(node.characters) + gap;
      default:
        return parts.empty() ? "\"\"" : joined(parts, " ");
    }
  }

  /// A rule for each state. Returns the name of the first.
  std::string write_automaton(const Expression& pattern) {
    const Automaton automaton(pattern, [&](const std::string& name) {
      const auto found = patterns_.find(name);
      return found == patterns_.end() ? nullptr : found->second;
    });
    IdVector<Automaton::State, std::string> names;
    while (names.size() < automaton.states().size()) {
      names.add(new_name("state"));
    }
    for (const Automaton::State state : automaton.states()) {
      std::vector<std::string> bodies(automaton.accepts(state) ? 1 : 0, "\"\"");
      for (const Automaton::Edge& edge : automaton.edges(state)) {
        bodies.push_back(gbnf_characters(edge.characters) + ' ' + names[edge.target]);
      }
      made_rules_ += fmt::format("{} ::= {}\n", names[state],
                                 bodies.empty() ? gbnf_characters({}) : joined(bodies, " | "));
    }
    return names[Automaton::kStart];
  }

  const Syntax& syntax_;
  std::map<std::string, const Expression*> patterns_;
  std::map<std::string, std::string> names_;
  std::set<std::string> taken_{"", "root"};
  std::size_t clashes_ = 0;
  std::string gap_;  ///< What follows each token.
  std::string text_;
  std::string made_rules_;
};

}  // namespace

std::string gbnf_characters(const CharSet& characters) {
  if (characters.size() == 1) {
    return gbnf_string(std::u32string(1, characters.ranges().front().first));
  }
  const bool is_negated =
      characters.empty() || (characters.contains(kLastCodePoint) && characters != CharSet::any());
  const CharSet listed = is_negated ? characters.complement() : characters;
  std::string text = is_negated ? "[^" : "[";
  for (const CharSet::Range& range : listed.ranges()) {
    text += gbnf_character(range.first, "[]^-\\");
    text += range.last == range.first ? "" : '-' + gbnf_character(range.last, "[]^-\\");
  }
  return text + ']';
}

std::string write_gbnf(Fitting& fitting) {
  if (!fitting.grammar.is_character_level()) {
    fitting.lose({}, "a scanner", "tokens may now run together, and a name may spell a keyword");
  }
  if (has_left_recursion(fitting.grammar)) {
    fitting.lose({}, "left recursion", "llama.cpp refuses it; convert what `gramprobe fix` prints");
  }
  return GbnfWriter(fitting.result).run();
}

}  // namespace gramprobe
