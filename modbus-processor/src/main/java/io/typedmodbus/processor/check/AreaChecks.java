package io.typedmodbus.processor.check;

import io.typedmodbus.processor.model.Device;
import io.typedmodbus.processor.model.Placed;
import io.typedmodbus.processor.model.Settings;
import io.typedmodbus.processor.model.Structure;
import io.typedmodbus.processor.model.Table;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.Element;

/**
 * Checks the ranges that are read whole or hold Enron registers, and the fields that touch them.
 */
public final class AreaChecks {
  private final Device device;
  private final Settings settings;
  private final Problems problems;
  private final Set<Element> blamed = new HashSet<>();

  public AreaChecks(Device device, Problems problems) {
    this.device = device;
    this.settings = device.settings();
    this.problems = problems;
  }

  public void check() {
    if (settings.areas().isEmpty() || device.root().size() > Structure.MOST_FIELDS) {
      return;
    }
    List<Placed> all = Placed.allOf(device.root());
    for (Table table : Table.values()) {
      List<Placed> fields = all.stream().filter(placed -> placed.field().table() == table).toList();
      BitSet enron = settings.addressesThatAre(Settings.Trait.ENRON, table);
      if (!enron.isEmpty() && settings.alignment() > 1) {
        report(
            device.element(),
            "the device has Enron registers and an alignment",
            "Remove alignment");
      }
      fields.forEach(placed -> checkEnron(placed, enron));
      BitSet taken = new BitSet();
      settings.unreadable().stream()
          .filter(range -> range.table() == table)
          .forEach(range -> taken.set(range.first(), range.last() + 1));
      for (Settings.Area area : settings.areas()) {
        if (area.trait() == Settings.Trait.WHOLE && area.table() == table) {
          checkWhole(area, taken, enron);
          fields.forEach(placed -> checkInside(placed, area));
        }
      }
    }
  }

  private void checkEnron(Placed placed, BitSet enron) {
    int inside = enron.get(placed.address(), placed.end()).cardinality();
    if (inside != (placed.field().enron() ? placed.field().width() : 0)
        || (inside > 0 && placed.moves())) {
      report(
          placed.field().element(),
          "'" + placed.path() + "' lies only partly in Enron registers, or in some of its places",
          "Correct its address or the range");
    }
  }

  private void checkWhole(Settings.Area area, BitSet taken, BitSet enron) {
    int end = area.last() + 1;
    int wide = enron.get(area.first(), end).cardinality();
    int size = end - area.first() + wide;
    int most = area.table().holdsBits() ? settings.maxBits() : settings.maxRegisters();
    int alignment = area.table().holdsBits() ? 1 : settings.alignment();
    if (size > most) {
      report(
          device.element(),
          nameOf(area) + " needs " + size + " in one request, which may carry only " + most,
          "Correct the range or the limit");
    } else if (!taken.get(area.first(), end).isEmpty() || (wide > 0 && 2 * wide != size)) {
      report(device.element(), nameOf(area) + " overlaps another range", "Correct one of them");
    } else if (area.first() % alignment != 0 || end % alignment != 0) {
      report(device.element(), nameOf(area) + " breaks the alignment", "Correct one of them");
    }
    taken.set(area.first(), end);
  }

  private void checkInside(Placed placed, Settings.Area area) {
    boolean touches = placed.address() <= area.last() && placed.end() > area.first();
    if (touches
        && placed.field().isReadable()
        && (placed.address() < area.first() || placed.end() > area.last() + 1 || placed.moves())) {
      report(
          placed.field().element(),
          "'" + placed.path() + "' can cross an end of " + nameOf(area),
          "Correct its address or the range");
    }
  }

  private String nameOf(Settings.Area area) {
    return "the range "
        + area.table().numberOf(area.first(), settings.numbering())
        + ".."
        + area.table().numberOf(area.last(), settings.numbering())
        + " of whole"
        + area.table().annotation
        + "s";
  }

  private void report(Element element, String cause, String fix) {
    if (blamed.add(element)) {
      problems.add(element, Problem.CONTRADICTION, cause, fix);
    }
  }
}
