import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.Reader;
import java.io.StringReader;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/**
 * Builds JavaCC's parsers and runs them, all in one JVM. Its arguments are a scratch folder and a source path.
 *
 * <p>Each line of its input is a request, with tabs between its fields, and gets one line in answer:
 *
 * <pre>
 * build GRAMMAR                "built" or "refused", and what JavaCC said
 * compile                      "compiled", once all are built
 * parse CLASS RULE HEX-TEXT    "accept", "reject", or "stop" if tokens are left; and the parser's field `log`
 * </pre>
 */
public class JavaccJudge {
  /** JavaCC writes an alternative that it can never take as a block without a case, which javac refuses. */
  static final Pattern DEAD_CASE = Pattern.compile("break;\\s*\\}(?=\\{)");

  static Path folder;
  static int grammars;
  static ClassLoader loader;
  static Object staticParser;

  public static void main(String[] arguments) throws Exception {
    folder = Path.of(arguments[0]);
    PrintStream answers = System.out;
    PrintStream errors = System.err;
    BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line; (line = requests.readLine()) != null; ) {
      String[] fields = line.split("\t", -1);
      ByteArrayOutputStream said = new ByteArrayOutputStream();
      System.setOut(new PrintStream(said));
      System.setErr(System.out);
      String answer = switch (fields[0]) {
        case "build" -> (build(fields[1]) ? "built\t" : "refused\t") + said.toString().replaceAll("\\s+", " ");
        case "compile" -> compile(arguments[1], errors);
        default -> parse(fields[1], fields[2], fields[3]);
      };
      answers.println(answer);
    }
  }

  static boolean build(String grammar) throws Exception {
    Path sources = folder.resolve("sources" + grammars++);
    String output = "-OUTPUT_DIRECTORY=" + sources;
    if (grammar.endsWith(".jjt")) {
      new org.javacc.jjtree.JJTree().main(new String[] {output, grammar});
      grammar = sources.resolve(Path.of(grammar).getFileName().toString().replace(".jjt", ".jj")).toString();
    }
    // JavaCC resets all its state between runs but this.
    Field leftOver = org.javacc.parser.JavaCCGlobals.class.getDeclaredField("lookaheadNeeded");
    leftOver.setAccessible(true);
    leftOver.setBoolean(null, false);
    return org.javacc.parser.Main.mainProgram(new String[] {output, grammar}) == 0;
  }

  static String compile(String sourcePath, OutputStream errors) throws Exception {
    Path classes = Files.createDirectory(folder.resolve("classes"));
    List<String> words = new ArrayList<>(List.of("-nowarn", "-g:none", "-proc:none", "-d", classes.toString()));
    words.addAll(List.of("-sourcepath", sourcePath));
    try (Stream<Path> files = Files.find(folder, 2, (path, attributes) -> path.toString().endsWith(".java"))) {
      for (Path file : files.toList()) {
        int[] label = {1_000_000};
        Matcher dead = DEAD_CASE.matcher(Files.readString(file, StandardCharsets.ISO_8859_1));
        Files.writeString(file, dead.replaceAll(match -> "$0 case " + label[0]++ + ":"), StandardCharsets.ISO_8859_1);
        words.add(file.toString());
      }
    }
    loader = new URLClassLoader(new URL[] {classes.toUri().toURL()});
    return ToolProvider.getSystemJavaCompiler().run(null, errors, errors, words.toArray(String[]::new)) == 0
        ? "compiled" : "failed";
  }

  static Object parserFor(Class<?> type, Reader text) throws Exception {
    Method again = type.getMethod("ReInit", Reader.class);
    if (type.isInstance(staticParser)) {
      again.invoke(staticParser, text);
      return staticParser;
    }
    Constructor<?> constructor = type.getConstructor(Reader.class);
    constructor.setAccessible(true);
    Object parser = constructor.newInstance(text);
    staticParser = Modifier.isStatic(again.getModifiers()) ? parser : null;
    return parser;
  }

  static String parse(String name, String rule, String hex) throws Exception {
    String verdict = "reject";
    try {
      Class<?> type = loader.loadClass(name);
      Object parser = parserFor(type, new StringReader(new String(HexFormat.of().parseHex(hex), StandardCharsets.UTF_8)));
      Method start = type.getDeclaredMethod(rule);
      start.setAccessible(true);
      start.invoke(parser);
      verdict = "stop";
      Method reader = type.getMethod("getNextToken");
      reader.setAccessible(true);
      Object next = reader.invoke(parser);
      verdict = next.getClass().getField("kind").getInt(next) == 0 ? "accept" : verdict;
      return verdict + "\t" + type.getField("log").get(parser);
    } catch (InvocationTargetException error) {
      return verdict + "\t" + error.getCause().toString().lines().findFirst().orElse("").replace('\t', ' ');
    } catch (ClassNotFoundException wasRefused) {
      return "no parser\t";
    } catch (NoSuchFieldException hasNoLog) {
      return verdict + "\t";
    }
  }
}
