package io.typedmodbus.ports;

import io.typedmodbus.support.Program;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Runs a program on a pseudo-terminal, and returns what it asked of the port's driver. */
final class PortSpy {
  private PortSpy() {}

  static String watch(Path work, Class<?> main, String... arguments) throws Exception {
    Program.require("gcc", "gcc", "--version");
    Path source = work.resolve("spy.c");
    try (InputStream code = PortSpy.class.getResourceAsStream("/port_spy.c")) {
      Files.copy(code, source);
    }
    Program.run("gcc", "-shared", "-fPIC", "-o", work + "/spy.so", source.toString(), "-ldl");
    return Program.run(
        Stream.concat(
                Stream.of("env", "LD_PRELOAD=" + work + "/spy.so"),
                Stream.of(Program.java(List.of(), main, arguments)))
            .toArray(String[]::new));
  }
}
