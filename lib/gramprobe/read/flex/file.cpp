#include "gramprobe/read/flex/file.hpp"

#include <algorithm>
#include <set>

#include "gramprobe/base/words.hpp"
#include "gramprobe/read/common/code.hpp"

namespace gramprobe {
namespace {

/// Each rule lists its start conditions, so this bounds the size of the result.
constexpr std::size_t kMaxStartConditions = 1'000;

class FlexFileReader {
 public:
  FlexFileReader(const SourcePtr& source, Diagnostics& diagnostics)
      : cursor_(source, diagnostics), diagnostics_(diagnostics) {}

  FlexFile read() {
    read_section([&] { read_definitions_line(); });
    read_section([&] { read_rules_line(); });
    if (!scopes_.empty()) {
      cursor_.report(scopes_.back().opening, "this `{` is never closed");
    }
    if (first_without_action_ < file_.rules.size()) {
      cursor_.report(file_.rules.back().span, "the action `|` needs a rule after it");
    }
    file_.code.emplace_back(cursor_.source(), cursor_.offset(), cursor_.source()->text().size());
    return std::move(file_);
  }

 private:
  using Modes = std::set<std::string>;

  struct Scope {
    Span opening;
    Modes modes;
  };

  void read_section(const std::function<void()>& read_line) {
    while (!cursor_.at_end() && !cursor_.looking_at("%%")) {
      cursor_.attempt(read_line, [&] { cursor_.skip_line(); });
      cursor_.accept("\n");
    }
    cursor_.skip_past("\n");
  }

  /// Up to the end of a line that is inside no braces and no comment.
  Span take_code() {
    const std::size_t begin = cursor_.offset();
    for (cursor_.skip_blanks(); !cursor_.at_line_end(); cursor_.skip_blanks()) {
      if (cursor_.looking_at("//")) {
        cursor_.skip_line();
      } else if (cursor_.looking_at("%{")) {
        skip_prologue(cursor_);
      } else if (cursor_.peek() == '{') {
        skip_braced_code(cursor_);
      } else if (!cursor_.skip_comment("/*", "*/")) {
        take_code_token(cursor_);
      }
    }
    return cursor_.span_from(begin);
  }

  /// Flex copies such lines one by one, whatever braces they open.
  Span take_indented_lines() {
    const std::size_t begin = cursor_.offset();
    do {
      cursor_.skip_blanks();
      cursor_.skip_comment("/*", "*/");
      cursor_.skip_line();
    } while (is_blank(cursor_.peek(1)) && cursor_.accept("\n"));
    return cursor_.span_from(begin);
  }

  std::string take_name() {
    cursor_.skip_blanks();
    return std::string(cursor_.take_while(is_word_character_or_hyphen));
  }

  void read_definitions_line() {
    if (is_blank(cursor_.peek())) {
      file_.code.push_back(take_indented_lines());
    } else if (cursor_.looking_at("%{") || cursor_.looking_at("/*") || cursor_.looking_at("//") ||
               cursor_.looking_at("#") || cursor_.accept_word("%top")) {
      file_.code.push_back(take_code());
    } else if (cursor_.accept("%")) {
      read_directive();
    } else if (!cursor_.at_line_end()) {
      const std::string name = take_name();
      if (name.empty() || !is_blank(cursor_.peek())) {
        cursor_.fail_expecting("a name, white space and a pattern");
      }
      cursor_.skip_blanks();
      definitions_.patterns[name] = cursor_.skip_line();
    }
  }

  /// Flex takes any word that begins with `s` or `x` for a declaration of start conditions.
  void read_directive() {
    const std::string directive = take_name();
    const char initial = directive.empty() ? ' ' : directive.front();
    if (directive == "option") {
      read_options();
    } else if (std::string_view("sSxX").find(initial) != std::string_view::npos) {
      for (std::string name = take_name(); !name.empty(); name = take_name()) {
        declare_mode(name, initial == 's' || initial == 'S');
        cursor_.accept(",");
      }
    }
    take_code();
  }

  void declare_mode(const std::string& name, bool is_inclusive) {
    if (file_.modes.size() > kMaxStartConditions) {
      throw LimitError(cursor_.here(),
                       "this passes the limit of " + counted(kMaxStartConditions, "start condition"));
    }
    file_.modes.push_back(name);
    if (is_inclusive) {
      file_.inclusive_modes.push_back(name);
    }
  }

  /// Each `no` before a name turns it round. The other options change only the code that Flex writes.
  void read_options() {
    for (cursor_.skip_blanks(); !cursor_.at_line_end() && !cursor_.looking_at("/*"); cursor_.skip_blanks()) {
      bool is_on = true;
      while (cursor_.accept("no")) {
        is_on = !is_on;
      }
      const std::string name = take_name();
      if (name == "case-insensitive" || name == "caseless" || name == "case-sensitive" || name == "caseful") {
        definitions_.ignores_case = is_on == (name == "case-insensitive" || name == "caseless");
      } else if (name == "default") {
        file_.echoes_unmatched = is_on;
      } else if (name == "posix-compat" || name == "posix" || name == "lex-compat") {
        definitions_.counts_whole_sequence = is_on;
      } else if (name.empty()) {
        take_code_token(cursor_);
      }
    }
  }

  /// Indented text is code before the first rule, and a rule or a comment after it.
  void read_rules_line() {
    if (is_blank(cursor_.peek()) && scopes_.empty() && !has_rule_) {
      file_.entry_code.push_back(take_indented_lines());
      return;
    }
    const bool is_indented = !cursor_.take_while(is_blank).empty();
    if (cursor_.looking_at("%{")) {
      (has_rule_ ? file_.code : file_.entry_code).push_back(take_code());
    } else if (cursor_.at_line_end() || cursor_.looking_at("/*") ||
               (is_indented && cursor_.looking_at("//"))) {
      file_.comments.push_back(take_code());
    } else if (!scopes_.empty() && cursor_.accept("}")) {
      scopes_.pop_back();
      take_code();
    } else {
      has_rule_ = true;
      read_rule_or_scope();
    }
  }

  void read_modes(Modes& modes) {
    cursor_.expect("<");
    do {
      cursor_.skip_blanks();
      const Span place = cursor_.here();
      if (cursor_.accept("*")) {
        modes.insert(file_.modes.begin(), file_.modes.end());
        continue;
      }
      const std::string name = take_name();
      if (name != "INITIAL" && (name.empty() || std::ranges::count(file_.modes, name) == 0)) {
        cursor_.fail(place, ticked(place.text()) + " is no start condition", "declare it with `%s` or `%x`");
      }
      modes.insert(name == "INITIAL" ? "" : name);
    } while (cursor_.accept(","));
    cursor_.expect(">");
  }

  void read_rule_or_scope() {
    Modes modes = scopes_.empty() ? Modes() : scopes_.back().modes;
    if (cursor_.peek() == '<' && !cursor_.looking_at("<<EOF>>")) {
      read_modes(modes);
      cursor_.skip_white_space();
      if (cursor_.peek() == '{' && !is_word_character(cursor_.peek(1))) {
        if (scopes_.size() == kMaxNesting) {
          throw LimitError(cursor_.here(),
                           "this passes the limit of " + counted(kMaxNesting, "nested scope"));
        }
        scopes_.push_back({.opening = cursor_.here(), .modes = std::move(modes)});
        cursor_.take();
        cursor_.skip_blanks();
        return;
      }
    }
    if (cursor_.looking_at("<<EOF>>")) {
      add_end_rule(modes.empty() ? Modes(file_.modes.begin(), file_.modes.end()) : modes);
    } else {
      add_rule(modes.empty() ? Modes(file_.inclusive_modes.begin(), file_.inclusive_modes.end()) : modes);
    }
    cursor_.skip_blanks();
    const Span action = take_code();
    if (!action.text().starts_with('|')) {
      for (; first_without_action_ < file_.rules.size(); ++first_without_action_) {
        file_.rules[first_without_action_].action = action;
      }
    }
  }

  /// It is for those of the start conditions that have none yet.
  void add_end_rule(const Modes& modes) {
    const std::size_t begin = cursor_.offset();
    cursor_.expect("<<EOF>>");
    FlexRule rule{.span = cursor_.span_from(begin), .is_for_end = true};
    std::ranges::copy_if(modes, std::back_inserter(rule.modes),
                         [&](const std::string& mode) { return ended_.insert(mode).second; });
    if (!rule.modes.empty()) {
      file_.rules.push_back(std::move(rule));
    }
  }

  void add_rule(const Modes& modes) {
    const std::size_t begin = cursor_.offset();
    definitions_.size_so_far += modes.size();
    FlexPattern pattern = read_flex_pattern(cursor_, definitions_, diagnostics_);
    file_.rules.push_back({.pattern = std::move(pattern),
                           .span = cursor_.span_from(begin),
                           .modes = {modes.begin(), modes.end()}});
  }

  Cursor cursor_;
  Diagnostics& diagnostics_;
  FlexFile file_;
  FlexDefinitions definitions_;
  Modes ended_;  ///< Those that have a rule for `<<EOF>>`.
  std::vector<Scope> scopes_;
  std::size_t first_without_action_ = 0;
  bool has_rule_ = false;
};

}  // namespace

FlexFile read_flex_file(const SourcePtr& source, Diagnostics& diagnostics) {
  return FlexFileReader(source, diagnostics).read();
}

}  // namespace gramprobe
