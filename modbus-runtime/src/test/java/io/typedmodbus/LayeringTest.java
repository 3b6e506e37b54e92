package io.typedmodbus;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LayeringTest {
  // From the top; a package may use only those on later lines.
  private static final List<List<String>> LAYERS =
      List.of(
          List.of("poll", "gateway"),
          List.of("device"),
          List.of("master", "slave"),
          List.of("link"),
          List.of("frame"),
          List.of("pdu", "value"));
  private static final JavaClasses RUNTIME =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.typedmodbus");

  private static String[] patterns(Stream<String> packages) {
    return packages.map(name -> "io.typedmodbus." + name + "..").toArray(String[]::new);
  }

  @Test
  void eachPackageUsesOnlyLowerOnes() {
    for (int layer = 0; layer < LAYERS.size(); layer++) {
      for (String name : LAYERS.get(layer)) {
        String[] notBelow =
            patterns(
                LAYERS.subList(0, layer + 1).stream()
                    .flatMap(List::stream)
                    .filter(other -> !other.equals(name)));
        noClasses()
            .that()
            .resideInAnyPackage(patterns(Stream.of(name)))
            .should()
            .dependOnClassesThat()
            .resideInAnyPackage(notBelow)
            .check(RUNTIME);
      }
    }
    noClasses()
        .that()
        .resideInAnyPackage("io.typedmodbus", "io.typedmodbus.internal")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(patterns(LAYERS.stream().flatMap(List::stream)))
        .check(RUNTIME);
  }

  @Test
  void theCoreDoesNoIo() {
    noClasses()
        .that()
        .resideInAnyPackage(patterns(Stream.of("frame", "pdu", "value")))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.io..", "java.net..", "java.nio.channels..", "java.nio.file..")
        .check(RUNTIME);
  }

  @Test
  void nothingReflects() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAPackage("java.lang.reflect..")
        .check(RUNTIME);
  }

  @Test
  void onlyOneClassLoadsTheSerialLibrary() {
    noClasses()
        .that()
        .haveNameNotMatching(".*\\.SerialLink")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("com.fazecast..")
        .check(RUNTIME);
  }
}
