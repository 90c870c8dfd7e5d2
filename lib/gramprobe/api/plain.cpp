#include "gramprobe/api/plain.hpp"

#include <algorithm>
#include <sstream>

#include "gramprobe/findings/witness_text.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/report/diagnostic_text.hpp"
#include "gramprobe/report/review/report.hpp"

namespace gramprobe::api {
namespace {

std::vector<std::size_t> numbers_of(DerivationView productions) {
  std::vector<std::size_t> numbers;
  std::ranges::transform(productions, std::back_inserter(numbers), number_of);
  return numbers;
}

ProbeFinding::Severity plain_severity(Severity severity) {
  if (severity == Severity::Error) {
    return ProbeFinding::Severity::Error;
  }
  return severity == Severity::Warning ? ProbeFinding::Severity::Warning : ProbeFinding::Severity::Note;
}

ProbeNode::Kind plain_kind(TreeNode::Kind kind) {
  if (kind == TreeNode::Kind::Token) {
    return ProbeNode::Kind::Token;
  }
  return kind == TreeNode::Kind::Rule ? ProbeNode::Kind::Rule : ProbeNode::Kind::Construct;
}

/// A node starts where the next token does, and ends with its last token.
void place_nodes(const Input& input, std::vector<ProbeNode>& nodes) {
  std::size_t position = 0;
  for (ProbeNode& node : nodes) {
    node.place = plain(input.span_of(position));
    if (node.kind == ProbeNode::Kind::Token) {
      ++position;
    } else {
      node.place.end = node.place.begin;
    }
  }
  std::vector<bool> has_token(nodes.size());
  for (std::size_t index = nodes.size(); index-- > 0;) {
    has_token[index] = nodes[index].kind == ProbeNode::Kind::Token;
    for (const std::size_t child : nodes[index].children) {
      if (has_token[child]) {
        has_token[index] = true;
        nodes[index].place.end = nodes[child].place.end;
      }
    }
  }
}

}  // namespace

std::string text_of(const Diagnostics& diagnostics) {
  std::ostringstream out;
  write_diagnostics(out, diagnostics, {});
  return out.str();
}

std::string text_of(Review review) {
  review.fold_examples();
  std::ostringstream out;
  write_reviews(out, {&review, 1}, "text", {});
  return out.str();
}

ProbeAnswer answer(bool is_yes, bool is_no, std::string explanation) {
  const ProbeAnswer::Kind unless_yes = is_no ? ProbeAnswer::Kind::No : ProbeAnswer::Kind::Unknown;
  return {is_yes ? ProbeAnswer::Kind::Yes : unless_yes, std::move(explanation)};
}

ProbePlace plain(const Span& span) {
  const LineColumn start = span.start();
  return {start.line, start.column, span.begin(), span.end()};
}

std::vector<ProbeFinding> plain(const Diagnostics& diagnostics) {
  std::vector<ProbeFinding> findings;
  for (const Diagnostic& each : diagnostics) {
    const Span place = each.place();
    findings.push_back({std::string(name_of(each.code)), plain_severity(each.severity), each.message,
                        place ? place.source()->path() : "", plain(place), diagnostic_text(each)});
  }
  return findings;
}

std::vector<std::string> plain(const Assumptions& assumptions) {
  std::vector<std::string> clauses;
  std::ranges::transform(assumptions, std::back_inserter(clauses), &Assumption::clause);
  return clauses;
}

ProbeCell plain(const Grammar& grammar, const Cell& cell) {
  return {grammar.name(cell.nonterminal), grammar.name(cell.token), numbers_of(cell.productions)};
}

ProbeSentence plain_sentence(const Language& language, Tokens tokens) {
  return {token_names(language.grammar(), tokens), witness_text(language, tokens)};
}

ProbeTree plain_tree(const Grammar& grammar, DerivationView derivation, Constructs constructs,
                     const Input* input) {
  ProbeTree tree{.derivation = numbers_of(derivation)};
  std::vector<std::size_t> ancestors;
  for (TreeNode& node : tree_of(grammar, derivation, constructs)) {
    if (node.kind == TreeNode::Kind::Empty) {
      continue;
    }
    ancestors.resize(node.depth);
    if (!ancestors.empty()) {
      tree.nodes[ancestors.back()].children.push_back(tree.nodes.size());
    }
    ancestors.push_back(tree.nodes.size());
    tree.nodes.push_back({plain_kind(node.kind), std::move(node.label)});
  }
  if (input != nullptr) {
    place_nodes(*input, tree.nodes);
  }
  return tree;
}

}  // namespace gramprobe::api
