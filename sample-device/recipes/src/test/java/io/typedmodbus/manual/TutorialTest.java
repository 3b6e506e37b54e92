package io.typedmodbus.manual;

import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.cli.Main;
import io.typedmodbus.support.Program;
import io.typedmodbus.support.Scope;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/**
 * Types the tutorial's commands, and expects the lines that it shows. The JDK stands in for Maven.
 */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TutorialTest {
  @RegisterExtension final Scope scope = new Scope();
  @TempDir Path sources;
  @TempDir Path builds;
  private Path classes;

  @Test
  void itGoesAsItSays() throws IOException {
    String port = ":" + Scope.freePort();
    Program running = null;
    List<String> shown = new ArrayList<>();
    for (Manual.Example example : Manual.examplesIn(Manual.DOCS.resolve("tutorial.md"))) {
      if (example.language().equals("java")) {
        Files.writeString(
            sources.resolve(example.className().orElseThrow() + ".java"), example.text());
        continue;
      }
      for (String line : example.text().replace(":5020", port).lines().toList()) {
        if (line.startsWith("$ ")) {
          running = type(Stream.of(line.split(" ", -1)).skip(1).map(this::placed).toList());
        } else {
          shown.add(running.awaitLine(placed(line.replace("...", ""))));
        }
      }
    }
    assertThat(shown).contains("voltage: 230.1").hasSizeGreaterThan(15);
  }

  private String placed(String text) {
    return text.replace("src/main/java", sources.toString())
        .replace("sdm630.tsv", Manual.DOCS.resolve("sdm630.tsv").toString());
  }

  private Program type(List<String> words) throws IOException {
    if (words.get(0).equals("mvn")) {
      classes = Files.createTempDirectory(builds, "classes");
      Manual.compile(sources, classes);
      return null;
    }
    boolean ours = words.get(0).equals("modbus");
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path") + (ours ? "" : File.pathSeparator + classes),
                ours ? Main.class.getName() : words.get(3)));
    command.addAll(words.subList(ours ? 1 : 4, words.size()));
    return scope.own(new Program(command.toArray(String[]::new)));
  }
}
