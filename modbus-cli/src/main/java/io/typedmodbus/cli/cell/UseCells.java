package io.typedmodbus.cli.cell;

import io.typedmodbus.annotation.Access;
import io.typedmodbus.pdu.Table;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The cells that say how a register is used: its table, and what a master may do. */
public final class UseCells {
  private static final Pattern FUNCTION =
      Pattern.compile("(?:fc? ?|0x)?0?([1-6]|1[056]|0?f|2[23]|17)h?");
  private static final Pattern YES =
      Pattern.compile("(?i)yes|y|true|wahr|ja|j|x|1|[\u2713\u2714\u221A\u2022]");
  private static final Pattern NO = Pattern.compile("(?i)no|n|false|falsch|nein|0|[-\u2013]?");

  private UseCells() {}

  /** Returns the table that a cell names in words, or null. */
  public static @Nullable Table tableOf(String cell) {
    String words = " " + Words.of(cell) + " ";
    if (words.matches(".* (holding|holdings|holdingregisters?|halteregister) .*| (hr|4x+|hold) ")) {
      return Table.HOLDING_REGISTERS;
    }
    if (words.matches(".* (coils?|spulen?|(discrete|digital) outputs?) .*| (co|do|0x+) ")) {
      return Table.COILS;
    }
    if (words.matches(
        ".* (discretes?|discreteinputs?|input status|digital inputs?|contacts?) .*| (di|1x+) ")) {
      return Table.DISCRETE_INPUTS;
    }
    return words.matches(
            ".* (input ?reg(isters?)?|analog inputs?|eingangsregister) .*| (input|ir|3x+) ")
        ? Table.INPUT_REGISTERS
        : null;
  }

  /** Returns the function codes in a cell that has nothing else, with 0x10 written as 10 or 16. */
  public static List<Integer> functionsOf(String cell) {
    List<Integer> codes = new ArrayList<>();
    for (String word :
        cell.toLowerCase(Locale.ROOT).replaceAll("fc ", "fc").split("[^0-9a-z]+", -1)) {
      Matcher code = FUNCTION.matcher(word);
      if (code.matches()) {
        codes.add(
            code.group(1).endsWith("f")
                ? 15
                : code.group(1).equals("10") ? 16 : Integer.parseInt(code.group(1)));
      } else if (!word.matches("|r|w|read|write|or|and|oder|und")) {
        return List.of();
      }
    }
    return codes;
  }

  /** Returns the tables that functions reach. */
  public static Set<Table> tablesOf(List<Integer> functions) {
    Set<Table> tables = EnumSet.noneOf(Table.class);
    for (int function : functions) {
      tables.add(
          switch (function) {
            case 1, 5, 15 -> Table.COILS;
            case 2 -> Table.DISCRETE_INPUTS;
            case 4 -> Table.INPUT_REGISTERS;
            default -> Table.HOLDING_REGISTERS;
          });
    }
    return tables;
  }

  /** Returns what a cell such as "R/W" allows, or null. */
  public static @Nullable Access accessOf(String cell) {
    return switch (Words.joined(cell)) {
      case "r", "rd", "ro", "read", "readonly", "l", "lesen", "nurlesen", "lesend", "lesbar" ->
          Access.READ_ONLY;
      case "w", "wo", "write", "writeonly", "schreiben", "nurschreiben", "schreibend" ->
          Access.WRITE_ONLY;
      case "rw",
          "wr",
          "rdwr",
          "readwrite",
          "writeread",
          "readandwrite",
          "ls",
          "lesenschreiben",
          "lesenundschreiben",
          "schreibenlesen",
          "rwc",
          "rwp" ->
          Access.READ_WRITE;
      default -> null;
    };
  }

  /** Returns a cell's yes or no, or null. An empty one says no. */
  public static @Nullable Boolean flagOf(String cell) {
    return YES.matcher(cell).matches()
        ? Boolean.TRUE
        : NO.matcher(cell).matches() ? Boolean.FALSE : null;
  }
}
