package io.typedmodbus.cli;

import static io.typedmodbus.cli.Imported.HOLDING;
import static io.typedmodbus.cli.Imported.fieldsOf;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One table, however it is saved. */
@SuppressWarnings("StringConcatToTextBlock") // every separator of a sample is to be seen
class ImportFilesTest {
  private static final String CLEAN =
      "Address,Name,Type,Scale,Unit\n10,Oil temperature,int16,0.1,°C\n11,Zähler,uint32,0.001,kWh\n";

  @TempDir Path folder;

  private static void assertSameAsClean(byte[] file) {
    Run clean = Run.with(CLEAN, HOLDING);
    assertThat(fieldsOf(clean))
        .containsExactly(
            "Holding 10, type = INT16, scale = 0.1, unit = \"°C\": double oilTemperature",
            "Holding 11, type = UINT32, scale = 0.001, unit = \"kWh\": double zaehler");
    assertThat(Run.with(file, HOLDING).ends(0).out()).isEqualTo(clean.out());
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16", "UTF-16LE", "UTF-32", "windows-1252", "IBM850", "x-MacRoman"})
  void inAnyEncoding(String charset) {
    assertSameAsClean(CLEAN.getBytes(Charset.forName(charset)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\uFEFFsep=;\r\n"
            + "Address;Name;Type;Scale;Unit\r\n"
            + "10;Oil temperature;int16;0,1;°C\r\n"
            + "11;Zähler;uint32;0,001;kWh\r\n",
        "Acme meter, revision 2\n\n"
            + "Address\tName\tType\tScale\tUnit\n"
            + "10\t\"Oil\n"
            + "temperature\"\tint16\t0.1\t°C\n"
            + "\t\t\n"
            + "Address\tName\tType\tScale\tUnit\n"
            + "11\tZähler\tuint32\t1E-3\tkWh",
        "```csv\n"
            + "Address,Name,Type,Scale,Unit\n"
            + "1.0E+01,Oil temperature,int16,0.1,°C\n"
            + "\uFF11\uFF11,Zähler,uint32,0.001,kWh\n"
            + "21,Total,,0.101,\n"
            + "```",
        "# Map\n\n"
            + "| Address | Name | Type | Scale | Unit |\n"
            + "|---|:--|---|---|---|\n"
            + "| `10` | **Oil temperature** | int16 | 0.1 | °C |\n"
            + "| 11 | Zähler | uint32 | 0.001 | kWh |\n",
        "Address  Name             Type    Scale  Unit\n"
            + "10       Oil temperature  int16   0.1    °C\n"
            + "11       Zähler           uint32  0.001  kWh\n",
        "Address Name Type Scale Unit\n"
            + "10 Oil temperature int16 0.1 °C\n"
            + "Page 3 of 9\n"
            + "11 Zähler uint32 0.001 kWh\n",
        "Start,Parameter,Data,Scale,\n"
            + "address,name,type,factor,Unit\n"
            + "10,Oil temperature,int16,0.1,°C\n"
            + "11,Zähler,uint32,0.001,kWh\n"
      })
  void inAnyForm(String text) {
    assertSameAsClean(text.getBytes(StandardCharsets.UTF_8));
  }

  @Test
  void inAWorkbook() throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (Workbook workbook = new Workbook(file, "test", "1.0")) {
      workbook.newWorksheet("Notes").value(0, 0, "Read this first");
      Worksheet sheet = workbook.newWorksheet("Map");
      sheet.value(0, 0, "Acme meter");
      List<String> lines = CLEAN.lines().toList();
      for (int row = 0; row < lines.size(); row++) {
        String[] cells = lines.get(row).split(",", -1);
        for (int column = 0; column < cells.length; column++) {
          if (cells[column].matches("[\\d.]+")) {
            sheet.value(row + 2, column, Double.parseDouble(cells[column]));
          } else {
            sheet.value(row + 2, column, cells[column]);
          }
        }
      }
    }
    assertSameAsClean(file.toByteArray());
    assertThat(Run.with(file.toByteArray(), HOLDING + " --sheet Mop").ends(2).err())
        .contains("[Notes, Map]");
    assertThat(Run.with(Arrays.copyOf(file.toByteArray(), 900), HOLDING).ends(2).err())
        .contains("no intact XLSX");
  }

  @Test
  void aLargeTableIsTakenAndAHugeOneRefused() throws IOException {
    String rows =
        IntStream.range(0, 20_000)
            .mapToObj(i -> i + ",Value " + i % 7000 + ",int16\n")
            .collect(Collectors.joining());
    assertThat(fieldsOf(Run.with("Address,Name,Type\n" + rows, HOLDING))).hasSize(20_000);
    assertThat(Run.with(rows.repeat(6), HOLDING).ends(2).err()).contains("more than 100000 rows");

    ByteArrayOutputStream bomb = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bomb)) {
      zip.putNextEntry(new ZipEntry("xl/sharedStrings.xml"));
      for (int megabytes = 0; megabytes < 130; megabytes++) {
        zip.write(new byte[1 << 20]);
      }
    }
    assertThat(Run.with(bomb.toByteArray(), HOLDING).ends(2).err())
        .contains("unpacks to more than 128 MB");
  }

  @Test
  void anEditedClassIsNotReplacedUnasked() throws IOException {
    String line = HOLDING + " --package com.example -o";
    Run.with(CLEAN, line, folder.toString()).ends(0);
    Path file = folder.resolve("com/example/Device.java");
    assertThat(file).content(StandardCharsets.UTF_8).startsWith("package com.example;");
    Files.writeString(file, "edited");
    assertThat(Run.with(CLEAN, line, folder.toString()).ends(2).err()).contains("--force");
    assertThat(file).hasContent("edited");
    Run.with(CLEAN, line, folder.toString(), "--force").ends(0);
    assertThat(file).content(StandardCharsets.UTF_8).contains("oilTemperature");
  }
}
