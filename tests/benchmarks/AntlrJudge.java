// Usage: AntlrJudge FOLDER START [LEXER.g4] GRAMMAR.g4
// Has ANTLR generate a parser in FOLDER, compiles it, and answers the batch protocol of `gramprobe fuzz` with it.

import java.io.*;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.util.*;
import org.antlr.v4.runtime.*;
import org.antlr.v4.runtime.atn.*;

public class AntlrJudge {
  static class Stop extends BaseErrorListener {
    @Override
    public void syntaxError(Recognizer<?, ?> from, Object token, int line, int column, String message, RecognitionException cause) {
      throw new IllegalStateException(message);
    }
  }

  /** ANTLR before 4.10 ignores the option caseInsensitive, so this makes its lexer try both cases. */
  static class CaseFolding extends LexerATNSimulator {
    CaseFolding(Lexer lexer) {
      super(lexer, lexer.getATN(), lexer.getInterpreter().decisionToDFA, lexer.getInterpreter().getSharedContextCache());
    }

    @Override
    protected ATNState getReachableTarget(Transition step, int character) {
      int other = Character.isUpperCase(character) ? Character.toLowerCase(character) : Character.toUpperCase(character);
      boolean takesOwn = super.getReachableTarget(step, character) != null;
      boolean takesOther = super.getReachableTarget(step, other) != null;
      return (step instanceof NotSetTransition ? takesOwn && takesOther : takesOwn || takesOther) ? step.target : null;
    }
  }

  static boolean ignoresCase;

  static ClassLoader build(File folder, List<String> grammars) throws IOException {
    for (String grammar : grammars) {
      var tool = new org.antlr.v4.Tool(new String[] {
          "-no-listener", "-encoding", "UTF-8", "-Xexact-output-dir", "-lib", folder.getPath(), "-o", folder.getPath(), grammar});
      tool.processGrammarsOnCommandLine();
      if (tool.getNumErrors() > 0) {
        System.exit(2);
      }
    }
    var arguments = new ArrayList<>(List.of("-nowarn", "-encoding", "UTF-8", "-cp", System.getProperty("java.class.path")));
    for (File source : folder.listFiles((parent, name) -> name.endsWith(".java"))) {
      arguments.add(source.getPath());
    }
    if (javax.tools.ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(new String[0])) != 0) {
      System.exit(2);
    }
    return new URLClassLoader(new URL[] {folder.toURI().toURL()});
  }

  /** A start rule without EOF stops where it likes, so the end of the input is checked here. */
  static boolean accepts(Class<?> lexerClass, Class<?> parserClass, String start, String text, PredictionMode mode)
      throws ReflectiveOperationException {
    var lexer = (Lexer) lexerClass.getConstructor(CharStream.class).newInstance(CharStreams.fromString(text));
    if (ignoresCase) {
      lexer.setInterpreter(new CaseFolding(lexer));
    }
    var tokens = new CommonTokenStream(lexer);
    var parser = (Parser) parserClass.getConstructor(TokenStream.class).newInstance(tokens);
    parser.getInterpreter().setPredictionMode(mode);
    for (Recognizer<?, ?> recognizer : List.of(lexer, parser)) {
      recognizer.removeErrorListeners();
      recognizer.addErrorListener(new Stop());
    }
    try {
      parserClass.getMethod(start).invoke(parser);
      return tokens.LA(1) == Token.EOF;
    } catch (InvocationTargetException | IllegalStateException error) {
      return false;
    }
  }

  static int readSize(InputStream in) throws IOException {
    int size = 0;
    for (int digit = in.read(); digit != '\n'; digit = in.read()) {
      if (digit < 0) {
        return -1;
      }
      size = size * 10 + digit - '0';
    }
    return size;
  }

  public static void main(String[] arguments) throws Exception {
    List<String> grammars = Arrays.asList(arguments).subList(2, arguments.length);
    ignoresCase = Files.readString(Path.of(grammars.get(0))).matches("(?s).*caseInsensitive\\s*=\\s*true.*");
    ClassLoader loader = build(new File(arguments[0]), grammars);
    String name = new File(grammars.get(0)).getName().replaceAll("(Lexer)?\\.g4$", "");
    Class<?> lexer = loader.loadClass(name + "Lexer");
    Class<?> parser = loader.loadClass(name + "Parser");
    for (int size = readSize(System.in); size >= 0; size = readSize(System.in)) {
      String text = new String(System.in.readNBytes(size), StandardCharsets.UTF_8);
      // What the quick mode accepts, the full one does too.
      boolean isAccepted = accepts(lexer, parser, arguments[1], text, PredictionMode.SLL)
          || accepts(lexer, parser, arguments[1], text, PredictionMode.LL);
      System.out.println(isAccepted ? "accept" : "reject");
    }
  }
}
