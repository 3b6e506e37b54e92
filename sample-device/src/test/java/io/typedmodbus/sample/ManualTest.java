package io.typedmodbus.sample;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Keeps the README and the manual true to the code. */
class ManualTest {
  private static final Pattern JAVA_BLOCK = Pattern.compile("(?s)```java\n(.*?)```");
  private static final Pattern TOP_LEVEL_TYPE =
      Pattern.compile("(?m)^public (?:class|record) (\\w+)");
  private static final Pattern LINK = Pattern.compile("]\\(([^)#]*)(?:#([^)]+))?\\)");
  private static final String IMPORTS =
      Stream.of(
                  "java.time",
                  "java.util",
                  "java.util.concurrent",
                  "io.typedmodbus",
                  "static io.typedmodbus.annotation.DataType",
                  "static io.typedmodbus.annotation.Endianness")
              .map(name -> "import " + name + ".*;")
              .collect(Collectors.joining())
          + Stream.of(
                  "annotation",
                  "device",
                  "frame",
                  "gateway",
                  "link",
                  "master",
                  "pdu",
                  "poll",
                  "slave")
              .map(name -> "import io.typedmodbus." + name + ".*;")
              .collect(Collectors.joining());
  private static final String GIVEN =
      "ModbusMaster master, MeterProxy meter, MeterRegisterMap map, javax.net.ssl.SSLContext"
          + " sslContext";

  private static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Path.of("../docs"))) {
      return Stream.concat(Stream.of(Path.of("../README.md")), docs.sorted()).toList();
    }
  }

  /**
   * A block is a whole file, a class without its imports, or statements about the given objects.
   */
  @Test
  void everyJavaExampleCompiles(@TempDir Path work) throws IOException {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "-encoding",
                "UTF-8",
                "-d",
                work.toString(),
                "-processorpath",
                System.getProperty("java.class.path")));

    int examples = 0;
    for (Path page : pages()) {
      for (MatchResult block : JAVA_BLOCK.matcher(Files.readString(page)).results().toList()) {
        String code = block.group(1);
        Matcher type = TOP_LEVEL_TYPE.matcher(code);
        boolean isType = type.find();
        String name =
            isType
                ? type.group(1)
                : page.getFileName().toString().replaceAll("\\W", "_") + examples;
        String source =
            isType ? code : "class " + name + " { void example(" + GIVEN + ") {" + code + "}}";
        arguments.add(
            Files.writeString(
                    work.resolve(name + ".java"),
                    code.startsWith("import") ? code : IMPORTS + source)
                .toString());
        examples++;
      }
    }
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, errors, errors, arguments.toArray(String[]::new));
    assertThat(status).as(errors.toString(StandardCharsets.UTF_8)).isZero();
    assertThat(examples).isGreaterThan(15);
  }

  @Test
  void everyLinkLeadsSomewhere() throws IOException {
    for (Path page : pages()) {
      for (MatchResult link : LINK.matcher(Files.readString(page)).results().toList()) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        assertThat(target).exists();
        if (link.group(2) != null) {
          assertThat(Files.readAllLines(target))
              .as(page + " links to " + link.group())
              .anyMatch(
                  line ->
                      line.replaceFirst("^#+ ", "#")
                          .replace(' ', '-')
                          .equalsIgnoreCase("#" + link.group(2)));
        }
      }
    }
  }
}
