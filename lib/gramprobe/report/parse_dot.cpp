#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/report/dot.hpp"
#include "gramprobe/report/parse_report.hpp"

namespace gramprobe {
namespace {

class ParseDot : public ParseReport {
 public:
  ParseDot(std::ostream& out, const Grammar& grammar) : out_(out), grammar_(grammar) {}

  void add(const ParsedInput& parsed) override {
    const ParseOutcome& outcome = parsed.outcome;
    if (outcome.listed) {
      for (const Derivation& derivation : outcome.listed->derivations) {
        write(parsed, derivation, Constructs::Shown);
      }
    } else if (!outcome.result.derivation.empty()) {
      write(parsed, outcome.result.derivation, Constructs::Hidden);
    }
  }

  /// A picture of a tree has no place for it.
  void add(const Coverage& /*coverage*/) override {}

 private:
  void write(const ParsedInput& parsed, const Derivation& derivation, Constructs constructs) {
    Tree tree = tree_of(grammar_, derivation, constructs);
    add_lexemes(grammar_, parsed.input, tree);
    write_tree_graph(out_, tree, parsed.name);
  }

  std::ostream& out_;
  const Grammar& grammar_;
};

}  // namespace

std::unique_ptr<ParseReport> make_parse_dot(std::ostream& out, const Grammar& grammar) {
  return std::make_unique<ParseDot>(out, grammar);
}

}  // namespace gramprobe
