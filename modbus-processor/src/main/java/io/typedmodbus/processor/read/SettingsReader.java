package io.typedmodbus.processor.read;

import io.typedmodbus.annotation.Endianness;
import io.typedmodbus.annotation.Numbering;
import io.typedmodbus.annotation.WriteFunction;
import io.typedmodbus.processor.check.Problem;
import io.typedmodbus.processor.check.Problems;
import io.typedmodbus.processor.model.Settings;
import io.typedmodbus.processor.model.Table;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import javax.lang.model.element.Element;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import org.jspecify.annotations.Nullable;

/** Reads {@code ModbusDevice}, and turns addresses in its numbering into those on the wire. */
final class SettingsReader {
  private static final List<String> IDENTIFICATION =
      List.of(
          "vendorName",
          "productCode",
          "revision",
          "vendorUrl",
          "productName",
          "modelName",
          "applicationName");
  private static final int LONGEST_IDENTIFICATION = 244;

  private final Problems problems;

  SettingsReader(Problems problems) {
    this.problems = problems;
  }

  Settings read(List<TypeElement> lineage) {
    Attributes device = Attributes.inherited(lineage, "ModbusDevice");
    return device == null ? Settings.DEFAULT : read(device, lineage);
  }

  private Settings read(Attributes device, List<TypeElement> lineage) {
    TypeElement type = lineage.get(0);
    Numbering numbering = device.constant("numbering", Numbering.class);
    int maxRegisters =
        problems.inRange(type, "maxRegisters", device.integer("maxRegisters"), 1, 125);
    return new Settings(
        numbering,
        device.constant("order", Endianness.class),
        maxRegisters,
        problems.inRange(type, "maxBits", device.integer("maxBits"), 1, 2000),
        problems.inRange(type, "maxGap", device.integer("maxGap"), 0, 0xFFFF),
        problems.inRange(type, "alignment", device.integer("alignment"), 1, maxRegisters),
        unreadable(lineage),
        areas(lineage),
        device.constant("writeFunction", WriteFunction.class),
        device.flag("mergeWrites"),
        device.flag("maskWrite"),
        identification(device, type));
  }

  /** Returns the ranges of a class and its superclasses, each in its own class's numbering. */
  private List<Settings.Unreadable> unreadable(List<TypeElement> lineage) {
    List<Settings.Unreadable> ranges = new ArrayList<>();
    Set<Table> restated = EnumSet.noneOf(Table.class);
    for (int i = 0; i < lineage.size(); i++) {
      Attributes own = Attributes.find(lineage.get(i), "ModbusDevice");
      if (own != null) {
        Numbering numbering = statedNumbering(lineage, i);
        addUnreadable(
            own,
            lineage.get(i),
            numbering == null ? Numbering.ZERO_BASED : numbering,
            restated,
            ranges);
      }
    }
    return ranges;
  }

  /**
   * Returns the numbering that one class of a lineage states or inherits, or null. An abstract
   * class with none is never a device of its own, and takes that of its subclass.
   */
  static @Nullable Numbering statedNumbering(List<TypeElement> lineage, int index) {
    Attributes device =
        Attributes.inherited(lineage.subList(index, lineage.size()), "ModbusDevice");
    if (device != null && device.states("numbering")) {
      return device.constant("numbering", Numbering.class);
    }
    return index > 0 && lineage.get(index).getModifiers().contains(Modifier.ABSTRACT)
        ? statedNumbering(lineage, index - 1)
        : null;
  }

  private void addUnreadable(
      Attributes device,
      TypeElement type,
      Numbering numbering,
      Set<Table> restated,
      List<Settings.Unreadable> ranges) {
    for (Table table : Table.values()) {
      String name = "unreadable" + table.annotation + "s";
      readRanges(
          device,
          name,
          table,
          numbering,
          type,
          (first, last) ->
              ranges.add(new Settings.Unreadable(table, first, last, restated.contains(table))));
      if (device.states(name)) {
        restated.add(table);
      }
    }
  }

  /** Like unreadable ranges, those of superclasses add up. */
  private List<Settings.Area> areas(List<TypeElement> lineage) {
    Set<Settings.Area> areas = new LinkedHashSet<>();
    for (int i = 0; i < lineage.size(); i++) {
      Attributes own = Attributes.find(lineage.get(i), "ModbusDevice");
      Numbering numbering =
          Objects.requireNonNullElse(statedNumbering(lineage, i), Numbering.ZERO_BASED);
      for (Settings.Trait trait : Settings.Trait.values()) {
        for (Table table : Table.values()) {
          if (own != null) {
            readRanges(
                own,
                trait.word() + table.annotation + "s",
                table,
                numbering,
                lineage.get(i),
                (first, last) -> areas.add(new Settings.Area(trait, table, first, last)));
          }
        }
      }
    }
    return List.copyOf(areas);
  }

  private void readRanges(
      Attributes device,
      String name,
      Table table,
      Numbering numbering,
      TypeElement type,
      BiConsumer<Integer, Integer> add) {
    for (Attributes range : device.nested(name)) {
      int first = wireAddress(range.integer("from"), table, numbering, type);
      int last = wireAddress(range.integer("to"), table, numbering, type);
      if (last >= 0 && first > last) {
        problems.add(
            type,
            Problem.BAD_ATTRIBUTE,
            "'to' of a range",
            "at least its 'from', " + range.integer("from"),
            range.integer("to"));
      } else if (first >= 0 && last >= 0) {
        add.accept(first, last);
      }
    }
  }

  private SortedMap<Integer, String> identification(Attributes device, TypeElement type) {
    SortedMap<Integer, String> objects = new TreeMap<>();
    for (int id = 0; id < IDENTIFICATION.size(); id++) {
      String text = device.text(IDENTIFICATION.get(id));
      problems.inRange(
          type,
          "the length in bytes of " + IDENTIFICATION.get(id),
          text.getBytes(StandardCharsets.UTF_8).length,
          0,
          LONGEST_IDENTIFICATION);
      if (!text.isEmpty()) {
        objects.put(id, text);
      }
    }
    return objects;
  }

  /** Returns the address on the wire, or -1 after reporting why there is none. */
  int wireAddress(int number, Table table, Numbering numbering, Element blame) {
    if (numbering == Numbering.MODICON) {
      return fromModicon(number, table, blame);
    }
    int first = numbering == Numbering.ONE_BASED ? 1 : 0;
    if (number < first || number > 0xFFFF + first) {
      problems.add(
          blame,
          Problem.BAD_ADDRESS,
          number,
          numbering,
          table.label,
          first + " to " + (0xFFFF + first));
      return -1;
    }
    return number - first;
  }

  private int fromModicon(int number, Table table, Element blame) {
    // Coils come last: with their leading zero dropped, they also fit the others' short numbers.
    for (Table owner :
        List.of(
            Table.HOLDING_REGISTERS, Table.INPUT_REGISTERS, Table.DISCRETE_INPUTS, Table.COILS)) {
      int shortForm = number - owner.modiconDigit * 10_000;
      int longForm = number - owner.modiconDigit * 100_000;
      int fromOne = shortForm >= 1 && shortForm <= 9999 ? shortForm : longForm;
      if (fromOne >= 1 && fromOne <= 0x10000) {
        if (owner == table) {
          return fromOne - 1;
        }
        if (table == Table.COILS && number <= 0x10000) {
          problems.add(blame, Problem.HIGH_COIL, number, owner.label, owner.annotation, number - 1);
          return -1;
        }
        if (owner != Table.COILS) {
          problems.add(
              blame, Problem.WRONG_TABLE, number, owner.label, table.label, owner.annotation);
          return -1;
        }
      }
    }
    problems.add(
        blame,
        Problem.BAD_ADDRESS,
        number,
        Numbering.MODICON,
        table.label,
        table.modicon(0)
            + " to "
            + table.modicon(9998)
            + ", or "
            + table.modiconDigit
            + "00001 to "
            + table.modicon(0xFFFF));
    return -1;
  }
}
