package io.typedmodbus.cli.sunspec;

import static io.typedmodbus.cli.sunspec.Definition.all;
import static io.typedmodbus.cli.sunspec.Definition.required;

import com.google.gson.JsonPrimitive;
import io.typedmodbus.annotation.DataType;
import io.typedmodbus.cli.cell.Words;
import io.typedmodbus.cli.source.ClassText;
import io.typedmodbus.cli.source.Enums;
import io.typedmodbus.cli.source.Identifiers;
import io.typedmodbus.cli.source.JavaFile;
import io.typedmodbus.cli.source.Member;
import io.typedmodbus.cli.source.Quoting;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a SunSpec model into the source of a class, whose addresses count from the model's id. */
public final class SunSpecImport {
  // The most repetitions, which a definition leaves open.
  private static final int MOST_CURVES = 16;
  private static final int MOST_POINTS = 64;
  private static final int LEAST_REPETITIONS = 32;
  private static final int REPEATED_REGISTERS = 2048;

  private final int id;
  private final Consumer<String> warn;
  private final Identifiers typeNames = Identifiers.forTypes();
  private final Enums enums = new Enums(typeNames);
  private final List<ClassText> blocks = new ArrayList<>();
  // The Java names of the points of each group, from the innermost outwards.
  private final Deque<Map<String, String>> scopes = new ArrayDeque<>();
  private final List<String> pads = new ArrayList<>();
  private int widestPad;

  private SunSpecImport(int id, Consumer<String> warn) {
    this.id = id;
    this.warn = warn;
  }

  public static String sourceOf(
      Definition model, String packageName, String className, Consumer<String> warn) {
    SunSpecImport maker = new SunSpecImport(required(model.id(), "the id"), warn);
    Definition.Group group = required(model.group(), "the group");
    maker.typeNames.take(className);
    List<Member> members = maker.membersOf(group, false);
    List<String> settings = new ArrayList<>();
    if (maker.widestPad > 0) {
      settings.add("maxGap = " + maker.widestPad);
    }
    if (!maker.pads.isEmpty()) {
      settings.add("reservedHoldingRegisters = {" + String.join(", ", maker.pads) + "}");
    }
    String description =
        sentences(
            "SunSpec model " + maker.id,
            group.label(),
            group.desc(),
            "Give its proxy or map the address of its id as the base");
    return JavaFile.write(
        packageName,
        new ClassText(
            className,
            description,
            settings.isEmpty() ? "" : "ModbusDevice",
            settings,
            members,
            maker.blocks),
        maker.enums);
  }

  private List<Member> membersOf(Definition.Group group, boolean inCounted) {
    Identifiers taken = Identifiers.forFields();
    Map<String, String> names = new HashMap<>();
    for (Definition.Point point : all(group.points())) {
      names.put(required(point.name(), "a point's name"), nameIn(taken, point.name()));
    }
    scopes.push(names);
    List<Member> members = new ArrayList<>();
    int address = 0;
    for (Definition.Point point : all(group.points())) {
      if ("pad".equals(point.type())) {
        notePad(address, sizeOf(point));
      } else {
        members.add(fieldOf(point, address, group));
      }
      address += sizeOf(point);
    }
    String place = "offset = " + address;
    for (Definition.Group inner : all(group.groups())) {
      Member block = blockOf(inner, place, nameIn(taken, inner.name()), inCounted);
      members.add(block);
      address += fixedSizeOf(inner) * fixedCountOf(inner);
      place =
          isFixed(inner) && place.startsWith("offset")
              ? "offset = " + address
              : "after = \"" + block.name() + '"';
    }
    scopes.pop();
    return members;
  }

  private static String nameIn(Identifiers taken, @Nullable String name) {
    String camel = Identifiers.lowerCamel(required(name, "a name"));
    return taken.take(camel.isEmpty() ? "point" : camel, camel + "Value");
  }

  private void notePad(int address, int size) {
    if (scopes.size() == 1) {
      pads.add("@Range(from = " + address + ", to = " + (address + size - 1) + ")");
    } else {
      widestPad += size;
    }
  }

  private static int sizeOf(Definition.Point point) {
    int size = required(point.size(), "the size of " + point.name());
    PointType type =
        "pad".equals(point.type())
            ? null
            : PointType.of(required(point.type(), "the type of " + point.name()));
    if (size < 1
        || size > 0x1000
        || (type != null && type.isNumber() && type.bits() != 16 * size)) {
      throw new IllegalArgumentException(
          "the SunSpec point "
              + point.name()
              + " has the size "
              + size
              + ", which does not suit its type; correct it");
    }
    return size;
  }

  /** Returns 0 where the device says how often a group repeats. */
  private static int fixedCountOf(Definition.Group group) {
    return group.count() == null ? 1 : group.count().isNumber() ? group.count().getAsInt() : 0;
  }

  private static boolean isFixed(Definition.Group group) {
    return fixedCountOf(group) > 0 && all(group.groups()).stream().allMatch(SunSpecImport::isFixed);
  }

  private static int fixedSizeOf(Definition.Group group) {
    return all(group.points()).stream().mapToInt(SunSpecImport::sizeOf).sum()
        + all(group.groups()).stream()
            .mapToInt(inner -> fixedCountOf(inner) * fixedSizeOf(inner))
            .sum();
  }

  private Member blockOf(Definition.Group group, String place, String name, boolean inCounted) {
    String type =
        typeNames.take(
            Identifiers.upperCamel(name).matches(".*[a-z].*")
                ? Identifiers.upperCamel(name)
                : Identifiers.upperCamel(name) + "Group",
            Identifiers.upperCamel(name) + "Group");
    String description = sentences(group.label(), group.desc());
    List<String> attributes = new ArrayList<>(List.of(place));
    boolean counted = fixedCountOf(group) == 0;
    boolean holdsCounted = !all(group.groups()).stream().allMatch(SunSpecImport::isFixed);
    int size = Math.max(1, fixedSizeOf(group));
    if (group.count() != null) {
      attributes.add(
          "count = "
              + (!counted
                  ? fixedCountOf(group)
                  : holdsCounted
                      ? MOST_CURVES
                      : inCounted
                          ? MOST_POINTS
                          : Math.max(LEAST_REPETITIONS, REPEATED_REGISTERS / size)));
      if (!holdsCounted) {
        attributes.add("stride = " + size);
      }
      if (counted) {
        attributes.add(
            group.count().isNumber()
                ? "lengthFrom = \"" + required(find("L"), "the point L") + '"'
                : "countFrom = \""
                    + required(
                        find(group.count().getAsString()), "the point that counts " + group.name())
                    + '"');
      }
    }
    int index = blocks.size();
    blocks.add(
        index,
        new ClassText(
            type,
            description,
            "ModbusBlock",
            List.of(),
            membersOf(group, inCounted || counted),
            List.of()));
    return new Member(
        description,
        "Block",
        attributes,
        group.count() == null ? type : "List<" + type + ">",
        name,
        group.count() == null ? "new " + type + "()" : "List.of()");
  }

  private @Nullable String find(String point) {
    return scopes.stream()
        .map(names -> names.get(point))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  private Member fieldOf(Definition.Point point, int address, Definition.Group group) {
    String kind = required(point.type(), "a type");
    PointType type = PointType.of(kind);
    String name = required(find(required(point.name(), "a name")), "a name");
    List<String> attributes =
        new ArrayList<>(
            List.of(
                "addr = " + address,
                type.isNumber() ? "type = " + type.wire() : "length = " + sizeOf(point)));
    String javaType = type.javaType();
    String initial = kind.equals("sunssf") ? "0" : "";
    boolean isHeader = scopes.size() == 1 && address < 2 && type.wire() == DataType.UINT16;
    Map<Long, String> symbols = symbolsOf(point, kind, type);
    if (isHeader) {
      javaType = "int";
      initial = String.valueOf(address == 0 ? id : fixedSizeOf(group) - 2);
    } else if (!symbols.isEmpty()) {
      javaType =
          kind.startsWith("bitfield")
              ? "Set<" + enums.nameOf(symbols, name) + ">"
              : enums.nameOf(symbols, name);
    } else if (point.sf() != null && type.isNumber() && addScale(point, point.sf(), attributes)) {
      javaType = "Double";
    }
    if (type.absent() != null && !isHeader) {
      attributes.add("absent = " + (type.absent() == 0 ? "0" : Quoting.hex(type.absent())));
    }
    if (point.units() != null && !point.units().isBlank()) {
      attributes.add("unit = " + Quoting.literal(point.units()));
    }
    if (!"RW".equals(point.access())) {
      attributes.add("access = Access.READ_ONLY");
    }
    return new Member(
        sentences(point.label(), point.desc()),
        "HoldingRegister",
        attributes,
        javaType,
        name,
        initial);
  }

  private boolean addScale(Definition.Point point, JsonPrimitive factor, List<String> attributes) {
    if (factor.isNumber()) {
      return attributes.add(
          "scale = "
              + Quoting.number(
                  BigDecimal.ONE.scaleByPowerOfTen(
                      Math.max(-30, Math.min(30, factor.getAsInt())))));
    }
    String name = find(factor.getAsString());
    if (name == null) {
      warn.accept(
          point.name()
              + " names the scale factor "
              + factor.getAsString()
              + ", which the model lacks, so it is not scaled");
    }
    return name != null && attributes.add("scaleFactor = \"" + name + '"');
  }

  private Map<Long, String> symbolsOf(Definition.Point point, String kind, PointType type) {
    Map<Long, String> symbols = new LinkedHashMap<>();
    for (Definition.Symbol symbol :
        kind.matches("enum.*|bitfield.*") ? all(point.symbols()) : List.<Definition.Symbol>of()) {
      long code = required(symbol.value(), "the value of a symbol");
      boolean fits =
          code >= 0
              && code
                  < (kind.startsWith("bitfield")
                      ? type.bits()
                      : required(type.absent(), "a pattern"));
      if (!fits
          || symbols.putIfAbsent(code, required(symbol.name(), "the name of a symbol")) != null) {
        warn.accept(
            "the symbol "
                + symbol.name()
                + " of "
                + point.name()
                + " was left out, since its value "
                + code
                + (fits ? " is taken" : " does not fit"));
      }
    }
    return symbols;
  }

  private static String sentences(@Nullable String... texts) {
    Map<String, String> distinct = new LinkedHashMap<>();
    Stream.of(texts)
        .filter(text -> text != null && !text.isBlank())
        .forEach(
            text ->
                distinct.putIfAbsent(Words.joined(text), text.strip().replaceFirst("\\.$", "")));
    return String.join(". ", distinct.values());
  }
}
