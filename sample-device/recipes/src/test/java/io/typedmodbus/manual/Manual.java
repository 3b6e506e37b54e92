package io.typedmodbus.manual;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** Reads the README and the manual. */
final class Manual {
  static final Path ROOT = Path.of("..", "..");
  static final Path DOCS = ROOT.resolve("docs");

  private static final Pattern FENCED = Pattern.compile("(?s)```(\\w+)\n(.*?)```");
  private static final Pattern TOP_LEVEL_TYPE =
      Pattern.compile("(?m)^(?:public )?(?:final )?(?:class|record) (\\w+)");

  record Example(String language, String text) {
    /** Returns the name of the class that it declares, if it is not just statements. */
    Optional<String> className() {
      return TOP_LEVEL_TYPE.matcher(text).results().findFirst().map(match -> match.group(1));
    }
  }

  private Manual() {}

  static List<Path> pages() throws IOException {
    return Stream.concat(Stream.of(ROOT.resolve("README.md")), filesIn(DOCS, ".md").stream())
        .toList();
  }

  static List<Path> filesIn(Path folder, String ending) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(file -> file.toString().endsWith(ending)).sorted().toList();
    }
  }

  static List<Example> examplesIn(Path page) throws IOException {
    return FENCED
        .matcher(Files.readString(page))
        .results()
        .map(match -> new Example(match.group(1), match.group(2)))
        .toList();
  }

  /** Compiles all sources in a folder with the processor. */
  static void compile(Path sources, Path classes) throws IOException {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "-encoding",
                "UTF-8",
                "-d",
                classes.toString(),
                "-processorpath",
                System.getProperty("java.class.path")));
    filesIn(sources, ".java").forEach(file -> arguments.add(file.toString()));
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, errors, errors, arguments.toArray(String[]::new));
    assertThat(status).as(errors.toString(UTF_8)).isZero();
  }
}
