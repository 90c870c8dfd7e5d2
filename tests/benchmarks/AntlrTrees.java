// Prints the trees that ANTLR's interpreter builds in full-LL mode, one line for each line of standard input.
// A line has, between tabs: a combined grammar's path, the start rule, and token names.
// The answer is a tree in brackets, `rejected`, `slow`, or `refused` if ANTLR does not take the grammar.

import java.io.*;
import java.util.*;
import org.antlr.v4.Tool;
import org.antlr.v4.runtime.*;
import org.antlr.v4.runtime.atn.*;
import org.antlr.v4.runtime.tree.*;
import org.antlr.v4.tool.Grammar;

public class AntlrTrees {
  static class TooSlow extends RuntimeException {}

  /** Full-LL prediction is exponential on a few very ambiguous grammars, so each sentence has a budget. */
  static class BoundedSimulator extends ParserATNSimulator {
    int stepsLeft = 100_000;

    BoundedSimulator(Parser parser) {
      super(parser, parser.getATN(), parser.getInterpreter().decisionToDFA, new PredictionContextCache());
    }

    @Override
    protected ATNConfig getEpsilonTarget(
        ATNConfig config, Transition step, boolean collects, boolean inContext, boolean isFull, boolean skipsEof) {
      if (--stepsLeft < 0) {
        throw new TooSlow();
      }
      return super.getEpsilonTarget(config, step, collects, inContext, isFull, skipsEof);
    }
  }

  static Grammar load(String path) {
    var tool = new Tool();
    tool.removeListeners();
    tool.addListener(new org.antlr.v4.tool.DefaultToolListener(tool) {
      @Override public void error(org.antlr.v4.tool.ANTLRMessage message) {}
      @Override public void warning(org.antlr.v4.tool.ANTLRMessage message) {}
    });
    try {
      Grammar grammar = tool.loadGrammar(path);
      return tool.getNumErrors() == 0 ? grammar : null;
    } catch (RuntimeException | StackOverflowError error) {
      return null;
    }
  }

  static String bracketed(ParseTree tree, Parser parser) {
    if (tree instanceof TerminalNode leaf) {
      return leaf.getSymbol().getType() == Token.EOF ? "" : " " + leaf.getText();
    }
    var text = new StringBuilder(" [" + parser.getRuleNames()[((RuleContext) tree).getRuleIndex()]);
    for (int child = 0; child < tree.getChildCount(); ++child) {
      text.append(bracketed(tree.getChild(child), parser));
    }
    return text + "]";
  }

  static String answer(Grammar grammar, String start, List<String> names) {
    var tokens = new ArrayList<Token>();
    for (String name : names) {
      tokens.add(new CommonToken(grammar.getTokenType(name), name));
    }
    var parser = grammar.createParserInterpreter(new CommonTokenStream(new ListTokenSource(tokens)));
    parser.setInterpreter(new BoundedSimulator(parser));
    parser.getInterpreter().setPredictionMode(PredictionMode.LL);
    parser.removeErrorListeners();
    parser.setErrorHandler(new BailErrorStrategy());
    try {
      ParseTree tree = parser.parse(grammar.getRule(start).index);
      return parser.getInputStream().LA(1) == Token.EOF ? bracketed(tree, parser).trim() : "rejected";
    } catch (org.antlr.v4.runtime.misc.ParseCancellationException error) {
      return "rejected";
    } catch (TooSlow error) {
      return "slow";
    }
  }

  public static void main(String[] arguments) throws IOException {
    var in = new BufferedReader(new InputStreamReader(System.in));
    String path = "";
    Grammar grammar = null;
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      List<String> fields = List.of(line.split("\t"));
      if (!fields.get(0).equals(path)) {
        path = fields.get(0);
        grammar = load(path);
      }
      System.out.println(grammar == null ? "refused" : answer(grammar, fields.get(1), fields.subList(2, fields.size())));
    }
  }
}
