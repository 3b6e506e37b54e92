package io.typedmodbus.processor;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.testing.compile.Compilation;
import com.google.testing.compile.JavaFileObjects;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import javax.annotation.processing.Processor;
import javax.tools.JavaFileObject;
import javax.tools.StandardLocation;

/** Compiles sources with the processor, as strictly as a user could. */
final class Sources {
  static final String IMPORTS =
      "import io.typedmodbus.annotation.*; import static io.typedmodbus.annotation.DataType.*;"
          + " import java.util.*;";

  private Sources() {}

  /** Returns a source whose lines keep their numbers. */
  static JavaFileObject of(String qualifiedName, String text) {
    int dot = qualifiedName.lastIndexOf('.');
    return JavaFileObjects.forSourceString(
        qualifiedName,
        (dot < 0 ? "" : "package " + qualifiedName.substring(0, dot) + "; ") + IMPORTS + text);
  }

  static Compilation compile(JavaFileObject... sources) {
    return compiler(new ModbusProcessor()).compile(sources);
  }

  static com.google.testing.compile.Compiler compiler(Processor... processors) {
    return com.google.testing.compile.Compiler.javac()
        .withProcessors(processors)
        .withOptions("-Xlint:all", "-Werror", "-Atypedmodbus.tables", "-Xdoclint:all,-missing");
  }

  static Compilation assertClean(Compilation compilation) {
    assertThat(compilation.diagnostics()).isEmpty();
    return compilation;
  }

  static String generated(Compilation compilation, String path) throws IOException {
    try (InputStream in =
        compilation
            .generatedFile(StandardLocation.SOURCE_OUTPUT, path)
            .orElseThrow()
            .openInputStream()) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
