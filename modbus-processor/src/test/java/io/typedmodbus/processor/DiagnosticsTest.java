package io.typedmodbus.processor;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.testing.compile.Compilation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.tools.Diagnostic;
import javax.tools.JavaFileObject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each case has one mistake, on its last line. */
class DiagnosticsTest {
  private static final String H = "@HoldingRegister";

  private static Arguments inClass(String members, String message) {
    return whole("class M { " + members + " }", message);
  }

  private static Arguments whole(String source, String message) {
    return Arguments.of(source.replace("@H", H), message);
  }

  static Stream<Arguments> mistakes() {
    return Stream.of(
        inClass(
            "@ModbusDevice(maxRegisters = 2) static class B { @H(addr = 0) float f; }\n"
                + "@Block(offset = 0) B b;",
            "[Contradiction] 'b' has a stricter maxRegisters than the device"),
        whole(
            "@ModbusDevice(maxRegisters = 2) class M { @H(addr = 0) float a; @H(addr = 2) float"
                + " b;\n"
                + "@H(addr = 1, alias = true) float c; }",
            "[TooLarge] 'c' needs 3 registers"),
        inClass(
            "@H(addr = 0) float voltage;\n@H(addr = 1) float current;",
            "[Overlap] 'current' (holding 1..2) overlaps 'voltage' (holding 0..1): FLOAT32 takes 2"
                + " registers. The next free address is 2;"),
        inClass(
            "@H(addr = 0, bit = 0, bitCount = 4) int a;\n@H(addr = 0, bit = 3) boolean b;",
            "[Overlap] 'b' and 'a' both use bit 3 of holding 0."),
        inClass(
            "@Coil(addr = 0, length = 3) boolean[] a;\n@Coil(addr = 2) boolean b;",
            "[Overlap] 'b' (coil 2) overlaps 'a' (coil 0..2): BIT[3] takes 3 bits."),
        inClass(
            "static class B { @H(addr = 0) float f; }\n"
                + "@Block(offset = 0, count = 9, stride = 1) B[] b;",
            "[Overlap] 'b[1].f' overlaps 'b[0].f': the block takes 2 addresses, but repeats every"
                + " 1. Raise stride"),
        whole(
            "@ModbusDevice(numbering = Numbering.MODICON) class M { static class B { @H(addr = 0)"
                + " float f; }\n"
                + "@Block(offset = 40301) B b; }",
            "[AddressRange] offset = 40301 looks like a MODICON number, but an offset is a distance"
                + " from wire address 0. Write 300;"),
        inClass(
            "\n@H(addr = 65535) float f;", "[AddressRange] 'f' would end at wire address 65536"),
        whole(
            "@ModbusDevice(numbering = Numbering.ONE_BASED) class M {\n@H(addr = 0) float f; }",
            "[AddressRange] 0 is no address in ONE_BASED numbering, where a holding register is 1"
                + " to 65536."),
        whole(
            "@ModbusDevice(numbering = Numbering.MODICON) class M {\n@H(addr = 40000) float f; }",
            "[AddressRange] 40000 is no address in MODICON numbering, where a holding register is"
                + " 40001 to 49999, or 400001 to 465536."),
        whole(
            "@ModbusDevice(numbering = Numbering.MODICON) class M {\n@H(addr = 30001) float f; }",
            "[WrongTable] 30001 is the MODICON number of an input register, not of a holding"
                + " register. Use @InputRegister"),
        inClass(
            "\n@H(addr = 0) int i;",
            "[TypeNeeded] 'i' is an int, which can lie in registers in several ways."),
        inClass("\n@H(addr = 0, scale = 0.1) double d;", "[TypeNeeded] 'd' is a scaled double"),
        inClass(
            "\n@H(addr = 0, type = UINT16) short s;",
            "[TypeTooSmall] 's' is a short, which cannot hold 0 to 65535, the range of UINT16. Make"
                + " it an int."),
        inClass("\n@H(addr = 0, type = UINT64) long l;", "Make it a BigInteger."),
        inClass(
            "\n@H(addr = 0, type = INT16, scale = 0.1) int i;",
            "[TypeTooSmall] 'i' is an int, which cannot hold the fractions that its scaling"
                + " gives."),
        inClass(
            "\n@H(addr = 0, type = FLOAT64) float f;",
            "[TypeTooSmall] 'f' is a float, which cannot hold every FLOAT64."),
        inClass(
            "\n@Coil(addr = 0) int i;",
            "[TypeMismatch] 'i' is an int, which cannot be mapped as a coil."),
        inClass(
            "\n@H(addr = 0, type = INT16, length = 2) String s;",
            "[TypeMismatch] 's' is a String, which cannot be mapped as INT16."),
        inClass(
            "\n@H(addr = 0) UUID id;",
            "[UnsupportedType] 'id' is a UUID, which has no built-in mapping. Give it a codec"),
        inClass(
            "\n@H(addr = 0) String s;",
            "[LengthNeeded] 's' has no size. Set length to the number of registers."),
        inClass(
            "\n@H(addr = 0) private float f;",
            "[MissingAccessor] 'f' cannot be read from package 'p'."),
        inClass("\n@H(addr = 0) final float f = 0;", "add a visible setF(float)"),
        whole(
            "\nclass M { M(int i) {} @H(addr = 0) float f; }",
            "[MissingConstructor] M cannot be created from package 'p'."),
        inClass(
            "private enum E { A }\n@H(addr = 0) E e;",
            "[Inaccessible] E cannot be seen from package 'p'"),
        inClass(
            "@H(addr = 1) short powerSf;\n"
                + "@H(addr = 0, type = INT16, scaleFactor = \"power_sf\") double power;",
            "[UnknownField] scaleFactor = \"power_sf\" names no mapped field here or in a block"
                + " around. Did you mean \"powerSf\"?"),
        inClass(
            "@H(addr = 1) float sf;\n@H(addr = 0, type = INT16, scaleFactor = \"sf\") double d;",
            "[UnfitField] scaleFactor = \"sf\" must name another field"),
        inClass(
            "\n@H(addr = 0, bit = 14, bitCount = 3) int i;",
            "[BitRange] bit = 14 with bitCount = 3 lies outside UINT16, which has bits 0 to 15."),
        inClass(
            "\n@H(addr = 0, type = UINT16, absent = 0xFFFF) int i;",
            "[Absent] 'i' is an int, which cannot say \"no value\"."),
        inClass(
            "\n@H(addr = 0, type = UINT16, absent = 0x10000) Integer i;",
            "[Absent] the pattern 0x10000 does not fit the 16 bits of 'i'."),
        inClass(
            "@H(addr = 0) E e; enum E { @Code(1) A,\n@Code(1) B }",
            "[DuplicateCode] A and B both have the code 1."),
        inClass("@H(addr = 0) E e; enum E { @Code(1) A,\nB }", "[EnumCode] B has no @Code"),
        inClass(
            "@H(addr = 0) E e; enum E { @Fallback A,\n@Fallback B }",
            "[EnumCode] A and B are both marked @Fallback."),
        inClass(
            "enum E { @Code(0xA000) A }\n@H(addr = 0, type = INT16) E e;",
            "[EnumCode] A has the code 40960, but 'e' holds only -32768 to 32767."),
        inClass(
            "@H(addr = 0) short fooBar;\n@H(addr = 1) short foo_bar;",
            "[NameClash] 'foo_bar' would generate FOO_BAR, which 'fooBar' already has."),
        inClass(
            "\n@H(addr = 0) short all;",
            "[NameClash] 'all' would generate readAll(), which every proxy already has."),
        whole(
            "class MProxy {}\nclass M { @H(addr = 0) short s; }",
            "[NameClash] MProxy cannot be generated"),
        inClass(
            "@H(addr = 0) short s;\n@Block(offset = 1) M again;",
            "[RecursiveBlock] 'again' makes M contain itself"),
        whole("\n@ModbusDevice class M {}", "[Empty] M has no mapped member."),
        whole(
            "@ModbusDevice(maxRegisters = 2) class M {\n@H(addr = 0) double d; }",
            "[TooLarge] 'd' needs 4 registers in one request, but a request may carry only 2."),
        whole(
            "\nclass M {"
                + IntStream.range(0, 7001)
                    .mapToObj(i -> "@Coil(addr = " + i + ") boolean c" + i + ";")
                    .collect(Collectors.joining())
                + "}",
            "[TooManyFields] M has 7001 mapped members"),
        inClass(
            "\n@H(addr = 0, min = 5, max = 1) short s;",
            "[Contradiction] 's' has min = 5.0 and max = 1.0"),
        inClass(
            "\n@H(addr = 0, length = 2, scale = 2) String s;",
            "[Contradiction] 's' has scale, which means nothing for a String"),
        inClass(
            "\n@H(addr = 0, length = 2) float f;",
            "[Contradiction] 'f' has a length, but is one value"),
        inClass(
            "\n@InputRegister(addr = 0, access = Access.READ_WRITE) short s;",
            "no function writes an input register"),
        inClass(
            "\n@H(addr = 0, writeFunction = WriteFunction.SINGLE) float f;",
            "which function 06 would write one at a time"),
        inClass(
            "\n@H(addr = 0) @InputRegister(addr = 0) float f;",
            "[Contradiction] 'f' has both @HoldingRegister and @InputRegister."),
        whole(
            "@ModbusDevice(unreadableHoldingRegisters = @Range(from = 1, to = 5)) class M {\n"
                + "@H(addr = 0) float f; }",
            "[Contradiction] reading 'f' touches holding 1, which is unreadable"),
        inClass(
            "\n@H(addr = 0, type = INT16, scale = 1 / 10) double d;",
            "[BadAttribute] scale must be a finite number other than 0"),
        inClass(
            "\n@H(addr = 0, length = 1, charset = \"Latin 9\") String s;",
            "[BadAttribute] charset must be"),
        whole(
            "\n@ModbusDevice(maxRegisters = 126) class M { @H(addr = 0) float f; }",
            "[BadAttribute] maxRegisters must be 1 to 125, but is 126."),
        inClass(
            "\n@H(addr = 0, length = 1, codec = String.class) UUID id;",
            "[BadCodec] String is no codec for 'id'. It must implement RegisterCodec<UUID>"),
        inClass(
            "@H(addr = 0) short s;\n@H(addr = 0, alias = true) float f;",
            "[Alias] 'f' is an alias, but no other field that can be read maps holding 1."),
        inClass("\n@H(addr = 0) static float f;", "[Misplaced] 'f' is static"),
        inClass("\n@H(addr = 0) void setF(float f) {}", "[Misplaced] 'setF' is no getter."),
        inClass(
            "\n@H(addr = 0) Missing m;",
            "[Unresolved] a type or constant that 'm' needs does not exist."));
  }

  private static List<Diagnostic<? extends JavaFileObject>> ours(Compilation compilation) {
    return compilation.errors().stream()
        .filter(error -> error.getMessage(Locale.ROOT).startsWith("["))
        .toList();
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("mistakes")
  void isReportedOnItsLine(String source, String message) {
    assertThat(ours(Sources.compile(Sources.of("p.M", source))))
        .singleElement()
        .satisfies(
            error -> assertThat(error.getMessage(Locale.ROOT)).contains(message),
            error -> assertThat(error.getLineNumber()).isEqualTo(2));
  }

  @Test
  void theManualListsEveryTag() throws IOException {
    String manual = Files.readString(Path.of("../docs/compile-errors.md"));
    assertThat(Problem.values()).allMatch(problem -> manual.contains("| `" + problem.tag + "` |"));
  }

  @Test
  void allMistakesOfAClassComeInOneRun() {
    String source =
        "class M {\n"
            + H
            + "(addr = 0) int a;\n"
            + H
            + "(addr = 4, type = UINT32) int b;\n"
            + H
            + "(addr = 5) short c;\n"
            + H
            + "(addr = 9, type = INT16, scaleFactor = \"x\") float d; }";
    assertThat(ours(Sources.compile(Sources.of("p.M", source))))
        .extracting(Diagnostic::getLineNumber)
        .containsExactlyInAnyOrder(2L, 3L, 4L, 5L);
  }
}
