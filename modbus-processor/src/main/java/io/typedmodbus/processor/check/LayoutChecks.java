package io.typedmodbus.processor.check;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.annotation.Numbering;
import io.typedmodbus.processor.model.Device;
import io.typedmodbus.processor.model.Field;
import io.typedmodbus.processor.model.Member;
import io.typedmodbus.processor.model.Nested;
import io.typedmodbus.processor.model.Placed;
import io.typedmodbus.processor.model.Settings;
import io.typedmodbus.processor.model.Structure;
import io.typedmodbus.processor.model.Table;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Checks where fields lie: against each other, and against the device's limits. */
public final class LayoutChecks {

  private static final int MOST_WRITTEN = 123;

  private final Device device;
  private final Settings settings;
  private final Problems problems;
  private final IdentityHashMap<Structure, List<Placed>> laidOut = new IdentityHashMap<>();
  // One error of a kind for a member, however often its block repeats.
  private final Set<List<Object>> blamed = new HashSet<>();

  public LayoutChecks(Device device, Problems problems) {
    this.device = device;
    this.settings = device.settings();
    this.problems = problems;
  }

  public void check() {
    Structure root = device.root();
    for (Member member : root.members()) {
      if (member.end() > 0x10000) {
        problems.add(member.element(), Problem.PAST_THE_END, member.name(), member.end() - 1);
      }
    }
    if (root.size() > Structure.MOST_FIELDS) {
      problems.add(
          device.element(),
          Problem.TOO_MANY_FIELDS,
          root.type().simpleName(),
          (long) root.size(),
          "fields once its blocks are repeated",
          Structure.MOST_FIELDS);
      return;
    }
    Placed.allOf(root).stream()
        .collect(
            Collectors.groupingBy(
                placed -> placed.field().table(), TreeMap::new, Collectors.toList()))
        .forEach(this::checkTable);
  }

  private void checkTable(Table table, List<Placed> fields) {
    BitSet taken = new BitSet();
    fields.forEach(placed -> taken.set(placed.address(), placed.end()));
    // A read-only and a write-only field may share an address, as a status and a command often do.
    BitSet readable = checkSharing(fields, Field::isReadable, "read");
    checkSharing(fields, Field::isWritable, "written");
    BitSet forbidden = (BitSet) taken.clone();
    forbidden.andNot(readable);
    settings.unreadable().stream()
        .filter(range -> range.table() == table)
        .forEach(range -> forbidden.set(range.first(), range.last() + 1));
    fields.forEach(placed -> checkRequest(placed, forbidden));
    fields.forEach(this::checkOffset);
    checkOverlappingNumbers(fields);
  }

  /** Returns the addresses that fields with this use serve. */
  private BitSet checkSharing(List<Placed> fields, Predicate<Field> use, String verb) {
    BitSet served = new BitSet();
    List<Placed> open = new ArrayList<>();
    for (Placed placed : fields) {
      if (use.test(placed.field()) && !placed.field().alias()) {
        open.removeIf(earlier -> earlier.end() <= placed.address());
        if (open.stream().noneMatch(earlier -> collide(placed, earlier))
            || open.size() < Long.SIZE) {
          open.add(placed);
        }
        served.set(placed.address(), placed.end());
      }
    }
    for (Placed placed : fields) {
      int free =
          placed.field().alias() && use.test(placed.field())
              ? served.nextClearBit(placed.address())
              : Integer.MAX_VALUE;
      if (free < placed.end()) {
        report(
            placed.field(),
            Problem.LONELY_ALIAS,
            placed.path(),
            verb,
            place(placed, free, free + 1));
      }
    }
    return served;
  }

  private boolean collide(Placed placed, Placed earlier) {
    for (int register = placed.address();
        register < Math.min(placed.end(), earlier.end());
        register++) {
      int shared = placed.maskAt(register) & earlier.maskAt(register);
      if (shared == 0) {
        continue;
      }
      Field other = earlier.field();
      if (placed.apartFrom(earlier) instanceof Nested block
          && earlier.apartFrom(placed).equals(block)) {
        report(
            block,
            Problem.OVERLAP_OF_REPETITIONS,
            placed.path(),
            earlier.path(),
            block.structure().extent(),
            block.stride());
      } else if (placed.apartFrom(earlier) instanceof Nested block) {
        if (!blamed.contains(List.of(block.element(), Problem.OVERLAP_OF_BLOCK))) {
          report(
              block,
              Problem.OVERLAP_OF_BLOCK,
              placed.path(),
              place(placed, placed.address(), placed.end()),
              earlier.path(),
              place(earlier, earlier.address(), earlier.end()),
              block.name(),
              nextFree(block, placed) - block.address() + block.offset());
        }
      } else if (placed.field().wire().bit() >= 0 && other.wire().bit() >= 0) {
        report(
            placed.apartFrom(earlier),
            Problem.OVERLAP_OF_BITS,
            placed.path(),
            earlier.path(),
            Integer.numberOfTrailingZeros(shared),
            place(placed, register, register + 1));
      } else if (!blamed.contains(List.of(placed.field().element(), Problem.OVERLAP))) {
        String size =
            other.typeLabel()
                + " takes "
                + other.width()
                + (other.table().holdsBits() ? " bit" : " register")
                + (other.width() == 1 ? "" : "s");
        report(
            placed.apartFrom(earlier),
            Problem.OVERLAP,
            placed.path(),
            place(placed, placed.address(), placed.end()),
            earlier.path(),
            place(earlier, earlier.address(), earlier.end()),
            size,
            other.table().numberOf(nextFree(placed.field(), placed), placed.field().numbering()));
      }
      return true;
    }
    return false;
  }

  /** Returns the next address, within its own class, at which a member touches no other. */
  private int nextFree(Member member, Placed via) {
    int depth = 0;
    while (!via.members().get(depth).element().equals(member.element())) {
      depth++;
    }
    Structure owner =
        depth == 0 ? device.root() : ((Nested) via.members().get(depth - 1)).structure();
    Map<Table, BitSet> taken = new EnumMap<>(Table.class);
    List<Placed> own = new ArrayList<>();
    for (Placed placed : laidOut.computeIfAbsent(owner, Placed::allOf)) {
      BitSet inTable = taken.computeIfAbsent(placed.field().table(), unused -> new BitSet());
      if (placed.members().get(0).element().equals(member.element())) {
        own.add(placed);
      } else {
        inTable.set(placed.address(), placed.end());
      }
    }
    int shift = 0;
    for (int before = -1; before != shift; ) {
      before = shift;
      for (Placed placed : own) {
        BitSet others = requireNonNull(taken.get(placed.field().table()));
        int hit = others.nextSetBit(placed.address() + shift);
        shift =
            hit >= 0 && hit < placed.end() + shift
                ? others.nextClearBit(hit) - placed.address()
                : shift;
      }
    }
    return member.address() + shift;
  }

  private void checkRequest(Placed placed, BitSet forbidden) {
    Field field = placed.field();
    int alignment = field.table().holdsBits() || !field.isReadable() ? 1 : settings.alignment();
    int most =
        field.isWritable()
            ? Math.min(MOST_WRITTEN, settings.maxRegisters())
            : settings.maxRegisters();
    for (int at = placed.address(); at < placed.end(); at += field.granule()) {
      int aligned = alignUp(at + field.granule(), alignment) - at / alignment * alignment;
      aligned *= field.enron() ? 2 : 1;
      if (field.granule() * (field.enron() ? 2 : 1) > most || aligned > settings.maxRegisters()) {
        report(field, Problem.TOO_LARGE, placed.path(), aligned, most);
      }
    }
    int first = placed.address() / alignment * alignment;
    int hit = forbidden.get(first, alignUp(placed.end(), alignment)).nextSetBit(0);
    if (field.isReadable() && !field.alias() && hit >= 0) {
      report(
          field,
          Problem.CONTRADICTION,
          "reading '"
              + placed.path()
              + "' "
              + (alignment > 1 ? "with alignment = " + alignment + " " : "")
              + "touches "
              + place(placed, first + hit, first + hit + 1)
              + ", which is unreadable or write-only",
          "Correct the address or the unreadable range, or make the field WRITE_ONLY");
    }
  }

  private void checkOffset(Placed placed) {
    int digit = placed.field().table().modiconDigit;
    if (settings.numbering() == Numbering.MODICON
        && placed.members().get(0) instanceof Nested block
        && block.after().isEmpty()
        && digit > 0
        && (block.address() - 1) / 10_000 == digit) {
      report(block, Problem.MODICON_OFFSET, block.address(), (block.address() - 1) % 10_000);
    }
  }

  /** Numbers that an alias ties together must all arrive in one reply. */
  private void checkOverlappingNumbers(List<Placed> fields) {
    int start = 0;
    int end = 0;
    for (Placed placed : fields) {
      if (placed.field().isReadable() && placed.field().granule() == placed.field().width()) {
        boolean tied = placed.address() < end;
        start = tied ? start : placed.address();
        end = Math.max(end, placed.end());
        if (tied && placed.field().alias() && end - start > settings.maxRegisters()) {
          report(
              placed.field(),
              Problem.TOO_LARGE,
              placed.path(),
              end - start,
              settings.maxRegisters());
        }
      }
    }
  }

  private static int alignUp(int address, int alignment) {
    return (address + alignment - 1) / alignment * alignment;
  }

  private String place(Placed placed, int start, int end) {
    Table table = placed.field().table();
    String range =
        table.numberOf(start, settings.numbering())
            + (end - start > 1 ? ".." + table.numberOf(end - 1, settings.numbering()) : "");
    return table.label.replace(" register", "") + " " + range;
  }

  private void report(Member member, Problem problem, Object... arguments) {
    if (blamed.add(List.of(member.element(), problem))) {
      problems.add(member.element(), problem, arguments);
    }
  }
}
