package io.typedmodbus.cli.model;

import io.typedmodbus.processor.ModbusProcessor;
import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.ToolProvider;

/**
 * Sources that were compiled in memory, with our processor.
 *
 * @param pointsClasses one for each device in them
 */
public record Compilation(ClassLoader loader, List<String> pointsClasses) {
  private static final int MOST_ERRORS = 10;

  /**
   * The sources are by file name. Other classes that they need are looked for in the class path.
   *
   * @param bare whether to save time by leaving out proxies, maps, and most of the JDK's modules
   */
  public static Compilation of(Map<String, String> sources, List<Path> classPath, boolean bare)
      throws IOException {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    if (compiler == null) {
      throw new IllegalArgumentException(
          "a model's source needs a compiler, which this Java lacks; use a JDK, or give a compiled"
              + " class with --classpath");
    }
    DiagnosticCollector<JavaFileObject> diagnostics = new DiagnosticCollector<>();
    try (MemoryFiles files =
        new MemoryFiles(
            compiler.getStandardFileManager(null, Locale.ROOT, StandardCharsets.UTF_8))) {
      String path =
          Stream.concat(
                  Stream.of(System.getProperty("java.class.path")),
                  classPath.stream().map(Path::toString))
              .collect(Collectors.joining(File.pathSeparator));
      List<JavaFileObject> units =
          sources.entrySet().stream()
              .<JavaFileObject>map(
                  source ->
                      new MemoryFiles.InMemory(
                          source.getKey(), JavaFileObject.Kind.SOURCE, source.getValue()))
              .toList();
      List<String> options =
          new ArrayList<>(List.of("-classpath", path, "-implicit:class", "-g:none", "-nowarn"));
      options.addAll(
          bare
              ? List.of("--limit-modules", "java.base", "-Atypedmodbus.internal.pointsOnly")
              : List.of());
      JavaCompiler.CompilationTask task =
          compiler.getTask(Writer.nullWriter(), files, diagnostics, options, null, units);
      task.setProcessors(List.of(new ModbusProcessor()));
      if (!task.call()) {
        throw new IllegalArgumentException("the model does not compile:\n" + errorsIn(diagnostics));
      }
      return new Compilation(
          files.loader(loaderOf(classPath)),
          files.generated().stream().filter(name -> name.endsWith("Points")).toList());
    }
  }

  private static String errorsIn(DiagnosticCollector<JavaFileObject> diagnostics) {
    return diagnostics.getDiagnostics().stream()
        .filter(each -> each.getKind() == Diagnostic.Kind.ERROR)
        .sorted(Comparator.comparing(each -> !(each.getSource() instanceof MemoryFiles.InMemory)))
        .limit(MOST_ERRORS)
        .map(
            each ->
                (each.getSource() == null
                        ? ""
                        : each.getSource().getName() + ":" + each.getLineNumber() + ": ")
                    + each.getMessage(Locale.ROOT))
        .collect(Collectors.joining("\n"));
  }

  static ClassLoader loaderOf(List<Path> classPath) throws IOException {
    List<URL> places = new ArrayList<>();
    for (Path place : classPath) {
      places.add(place.toUri().toURL());
    }
    return new URLClassLoader(places.toArray(URL[]::new), Compilation.class.getClassLoader());
  }
}
